"""What the compiler fills in."""

# Empty unless the last statement's output can be left in parts.
PART_EXTENSION = "{{partExtension}}"

JAVASCRIPT = """\
{{javascript}}"""
