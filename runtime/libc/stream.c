/* A stream has no content. It is an object, so that its use after fclose is found. */
#include "primitives.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct _IO_FILE {
  int descriptor;
};

static FILE standard[3] = {{0}, {1}, {2}};

FILE *stdin = &standard[0];
FILE *stdout = &standard[1];
FILE *stderr = &standard[2];

FILE *fopen(const char *path, const char *mode) {
  (void)(strlen(path) + strlen(mode));
  if (__bitproof_nondet_int()) return NULL;
  FILE *stream = __bitproof_allocate(sizeof(FILE), _Alignof(FILE));
  stream->descriptor = any_between(3, __INT_MAX__);
  return stream;
}

int fclose(FILE *stream) {
  if (stream->descriptor > 2) free(stream);
  return 0;
}

int fileno(FILE *stream) { return stream->descriptor; }
int feof(FILE *stream) { return fileno(stream), __bitproof_nondet_int(); }
int ferror(FILE *stream) { return fileno(stream), __bitproof_nondet_int(); }
void clearerr(FILE *stream) { fileno(stream); }
void rewind(FILE *stream) { fileno(stream); }
int fseek(FILE *stream, long offset, int origin) { return fileno(stream), (void)offset, (void)origin, any_between(-1, 0); }
long ftell(FILE *stream) { return fileno(stream), (__bitproof_nondet_long() & __LONG_MAX__) - 1; }
