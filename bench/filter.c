/* The filter workload by hand, as the floor for a job on one thread: filter FILE */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LENGTH = 128, DSNAME = 0, VOLSER = 44, STORGRP = 50, FLAGS = 76, ALLOCKB = 83 };

static const unsigned char SGDB2[8] = {0xE2, 0xC7, 0xC4, 0xC2, 0xF2, 0x40, 0x40, 0x40};
static _Alignas(4096) unsigned char buffer[256 * 1024];

/* The data has only letters, digits and periods, and then blanks. */
static char *put_text(char *out, const unsigned char *text, int length) {
  static const char characters[] =
      "?ABCDEFGHI???????JKLMNOPQR????????STUVWXYZ??????0123456789??????";
  for (int i = 0; i < length && text[i] != 0x40; i++)
    *out++ = text[i] < 0xC0 ? '.' : characters[text[i] - 0xC0];
  *out++ = ',';
  return out;
}

static void filter(const unsigned char *record) {
  if (memcmp(record + STORGRP, SGDB2, sizeof SGDB2) != 0 || !(record[FLAGS + 1] & 0x08)) return;
  const unsigned char *b = record + ALLOCKB;
  int allocated = (int)((unsigned)b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]);
  if (allocated <= 2000000) return;
  char line[64];
  *put_text(put_text(line, record + DSNAME, 44), record + VOLSER, 6) = 0;
  printf("%s%d\n", line, allocated);
}

int main(int argc, char **argv) {
  int fd = argc == 2 ? open(argv[1], O_RDONLY) : -1;
  ssize_t size;
  puts("DSNAME,VOLSER,ALLOCKB");
  while ((size = read(fd, buffer, sizeof buffer)) > 0)
    for (ssize_t at = 0; at + LENGTH <= size; at += LENGTH) filter(buffer + at);
  if (size < 0) perror("filter");
  return size < 0;
}
