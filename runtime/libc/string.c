/* <string.h> and <strings.h>. Each function reads and writes just the bytes that the standard lets it. */
#include "primitives.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned char byte;

int memcmp(const void *left, const void *right, size_t size) {
  const byte *a = left, *b = right;
  int order = 0;
  /* Both blocks must be whole, even where they differ early. */
  for (size_t i = size; i > 0; i--) order = a[i - 1] != b[i - 1] ? a[i - 1] - b[i - 1] : order;
  return order;
}

int bcmp(const void *left, const void *right, size_t size) { return memcmp(left, right, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void bzero(void *block, size_t size) { memset(block, 0, size); }
void explicit_bzero(void *block, size_t size) { memset(block, 0, size); }
void *mempcpy(void *to, const void *from, size_t size) { return (byte *)memcpy(to, from, size) + size; }

void *memchr(const void *block, int wanted, size_t size) {
  for (size_t i = 0; i < size; i++)
    if (((const byte *)block)[i] == (byte)wanted) return (byte *)block + i;
  return NULL;
}

void *memrchr(const void *block, int wanted, size_t size) {
  for (size_t i = size; i > 0; i--)
    if (((const byte *)block)[i - 1] == (byte)wanted) return (byte *)block + i - 1;
  return NULL;
}

void *memccpy(void *to, const void *from, int last, size_t size) {
  const byte *found = memchr(from, last, size);
  void *end = mempcpy(to, from, found ? (size_t)(found - (const byte *)from) + 1 : size);
  return found ? end : NULL;
}

size_t strnlen(const char *text, size_t most) {
  size_t size = __bitproof_object_size(text), start = __bitproof_offset(text), length = 0;
  for (; length < most && text[length]; length++) {
    /* Outside the object each byte is free, so the search might never end. It may give any length that is left. */
    if (start + length >= size) return most - any_up_to(most - length - 1);
  }
  return length;
}

size_t strlen(const char *text) { return strnlen(text, (size_t)-1); }

char *stpcpy(char *to, const char *from) { return (char *)mempcpy(to, from, strlen(from) + 1) - 1; }
char *strcpy(char *to, const char *from) { return memcpy(to, from, strlen(from) + 1); }

char *strncpy(char *to, const char *from, size_t size) {
  size_t length = strnlen(from, size);
  memset(mempcpy(to, from, length), 0, size - length);
  return to;
}

size_t strlcpy(char *to, const char *from, size_t size) {
  size_t length = strlen(from);
  if (size > 0) *(char *)mempcpy(to, from, length < size ? length : size - 1) = 0;
  return length;
}

char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t most) {
  *(char *)mempcpy(to + strlen(to), from, strnlen(from, most)) = 0;
  return to;
}

size_t strlcat(char *to, const char *from, size_t size) {
  size_t used = strnlen(to, size);
  return used + strlcpy(to + used, from, size - used);
}

char *strndup(const char *text, size_t most) {
  size_t length = strnlen(text, most);
  char *copy = malloc(length + 1);
  if (copy) *(char *)mempcpy(copy, text, length) = 0;
  return copy;
}

char *strdup(const char *text) { return strndup(text, (size_t)-1); }

int strncmp(const char *a, const char *b, size_t most) {
  for (size_t i = 0; i < most; i++)
    if (a[i] != b[i] || !a[i] || !b[i]) return (byte)a[i] - (byte)b[i];
  return 0;
}

int strncasecmp(const char *a, const char *b, size_t most) {
  for (size_t i = 0; i < most; i++) {
    int order = tolower((byte)a[i]) - tolower((byte)b[i]);
    if (order || !a[i] || !b[i]) return order;
  }
  return 0;
}

int strcmp(const char *a, const char *b) { return strncmp(a, b, (size_t)-1); }
int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, (size_t)-1); }
int strcoll(const char *a, const char *b) { return strcmp(a, b); }
size_t strxfrm(char *to, const char *from, size_t size) { return strlcpy(to, from, size); }

char *strchr(const char *text, int wanted) {
  for (size_t i = 0;; i++) {
    if (text[i] == (char)wanted) return (char *)text + i;
    if (!text[i]) return NULL;
  }
}

char *strrchr(const char *text, int wanted) { return memrchr(text, wanted, strlen(text) + 1); }

char *strstr(const char *text, const char *wanted) {
  size_t length = strlen(wanted);
  for (size_t i = 0;; i++) {
    if (strncmp(text + i, wanted, length) == 0) return (char *)text + i;
    if (!text[i]) return NULL;
  }
}

size_t strspn(const char *text, const char *accepted) {
  size_t length = 0;
  while (text[length] && strchr(accepted, text[length])) length++;
  return length;
}

size_t strcspn(const char *text, const char *rejected) {
  size_t length = 0;
  while (text[length] && !strchr(rejected, text[length])) length++;
  return length;
}

char *strpbrk(const char *text, const char *wanted) {
  text += strcspn(text, wanted);
  return *text ? (char *)text : NULL;
}

char *strsep(char **rest, const char *separators) {
  char *token = *rest;
  if (!token) return NULL;
  *rest = strpbrk(token, separators);
  if (*rest) *(*rest)++ = 0;
  return token;
}

char *strtok_r(char *text, const char *separators, char **rest) {
  char *token = text ? text : *rest;
  token += strspn(token, separators);
  *rest = token + strcspn(token, separators);
  if (**rest) *(*rest)++ = 0;
  return *token ? token : NULL;
}

char *strtok(char *text, const char *separators) {
  static char *rest;
  return strtok_r(text, separators, &rest);
}

/* The wording is the library's own choice. */
char *strerror(int number) { return number ? "Error" : "Success"; }

int ffs(int bits) { return __builtin_ffs(bits); }
int ffsl(long bits) { return __builtin_ffsl(bits); }
int ffsll(long long bits) { return __builtin_ffsll(bits); }
