"""A job for Apache Spark, compiled by mqflc {{version}}: run it with spark-submit.

Spark schedules, retries and shuffles. All work on records is done by the JavaScript at the end
of this file, in one Node process for each task. The query is at the top of that JavaScript.
"""
