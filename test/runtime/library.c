/* Holds with the machine's own C library, and must hold with the models. */
#define _GNU_SOURCE
#include <assert.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fenv.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SAME(a, b) assert(strcmp(a, b) == 0)

static void strings(void) {
  char text[16] = "ab", *rest, *copy = strndup("hello", 4);
  SAME(copy, "hell");
  SAME(copy = realloc(copy, 9), "hell");
  free(copy);
  SAME(strncat(strcat(text, "cd"), "efgh", 2), "abcdef");
  assert(strlen(text) == 6 && strnlen(text, 3) == 3 && stpcpy(text, "abcabc") == text + 6);
  assert(strcmp("a", "b") < 0 && strcmp("\xff", "a") > 0 && strncmp("abc", "abd", 2) == 0 && !strcasecmp("aB", "Ab"));
  assert(memcmp("a\0z", "a\1a", 3) < 0 && memchr(text, 'c', 2) == NULL && memchr(text, 'c', 3) == text + 2);
  assert(strchr(text, 'b') == text + 1 && strrchr(text, 'b') == text + 4 && strchr(text, 0) == text + 6);
  assert(strstr(text, "ca") == text + 2 && !strstr(text, "cb") && strstr(text, "") == text);
  assert(strspn(text, "ba") == 2 && strcspn(text, "c") == 2 && strpbrk(text, "xc") == text + 2);
  assert(strncpy(text, "x", 4) == text && text[3] == 0 && text[4] == 'b');
  SAME(strtok_r(strcpy(text, ",a,,b"), ",", &rest), "a");
  SAME(strtok_r(NULL, ",", &rest), "b");
  assert(!strtok_r(NULL, ",", &rest));
}

static void characters(void) {
  int (*tests[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, isprint, ispunct, isspace, isxdigit};
  int counts[] = {62, 52, 2, 33, 10, 94, 95, 32, 6, 22};
  for (int i = 0; i < 10; i++) {
    for (int c = EOF; c < 256; c++) counts[i] -= tests[i](c) != 0;
    assert(counts[i] == 0);
  }
  assert(toupper('a') == 'A' && toupper('{') == '{' && tolower('Z') == 'z' && tolower(EOF) == EOF);
}

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void integers(void) {
  char *end;
  assert(strtol("  -0x1fz", &end, 0) == -31 && *end == 'z' && strtol("017", NULL, 0) == 15 && atoi("+42 1") == 42);
  assert(strtol("0xg", &end, 16) == 0 && *end == 'x' && strtoul("-1", NULL, 10) == ULONG_MAX);
  assert(strtoll("-9223372036854775808", NULL, 10) == LLONG_MIN && errno == 0);
  assert(strtoll("9223372036854775808", NULL, 10) == LLONG_MAX && errno == ERANGE);
  assert(div(-7, 2).quot == -3 && ldiv(-7, 2).rem == -1 && labs(-3) == 3);
  int items[] = {3, -1, 2, 3, 0}, key = 2;
  qsort(items, 5, sizeof *items, by_value);
  assert(items[0] == -1 && items[1] == 0 && items[4] == 3 && bsearch(&key, items, 5, sizeof key, by_value) == items + 2);
}

static void formatting(void) {
  char text[64];
  sprintf(text, "%d|%5u|%-4x|%#06X|%+.3d|%c%%|%.2s", -12, 7u, 255, 171, 5, 'q', "abc");
  SAME(text, "-12|    7|ff  |0X00AB|+005|q%|ab");
  sprintf(text, "%hhd|%lld|%#o|%.0d|%*s|%zu", 255, LLONG_MIN, 8, 0, -3, "a", sizeof(char));
  SAME(text, "-1|-9223372036854775808|010||a  |1");
  assert(snprintf(text, 3, "%d", 12345) == 5);
  SAME(text, "12");
  printf("%s %*d %f %Lf %p%%\n", text, 2, 1, 1.0, 1.0L, (void *)text);
  fprintf(stdout, "%.1s\n", (char[]){'a'});
}

static void floats(void) {
  volatile double three = 3, tiny = 0x1p-1074;
  double whole;
  int power;
  assert(frexp(tiny, &power) == 0.5 && power == -1073 && frexpf(-three, &power) == -0.75f && power == 2);
  assert(ilogb(tiny) == -1074 && logbl(three) == 1 && ilogb(0 * three) == FP_ILOGB0 && logb(0 * three) == -INFINITY);
  assert(modf(-three / 2, &whole) == -0.5 && whole == -1 && fdim(three, 1) == 2 && fdim(1, three) == 0);
  assert(nextafter(0 * three, -1) == -tiny && nextafterf(three, 0) == 0x1.7ffffep1f && nextafter(tiny, 0) == 0);
  assert(remquo(29, -three, &power) == -1 && power < 0 && (-power & 7) == 2);
  assert(remquo(9 * tiny, 2 * tiny, &power) == tiny && power == 4);
  assert(fmax(NAN, three) == 3 && fminf(-three, 1) == -3 && lround(three / 2) == 2 && fpclassify(tiny) == FP_SUBNORMAL);
}

static void environment(void) {
  volatile float one = 1, three = 3, zero = 0, down, up;
  fenv_t saved;
  feclearexcept(FE_ALL_EXCEPT);
  assert(fesetround(FE_DOWNWARD) == 0 && fegetround() == FE_DOWNWARD && fesetround(12345) != 0);
  down = one / three;
  feholdexcept(&saved);
  fesetround(FE_UPWARD);
  up = one / zero;
  assert(fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO);
  up = one / three;
  assert(up == nextafterf(down, 1));
  feupdateenv(&saved);
  assert(fegetround() == FE_DOWNWARD && fetestexcept(FE_ALL_EXCEPT) == (FE_DIVBYZERO | FE_INEXACT));
  fesetenv(FE_DFL_ENV);
  assert(fegetround() == FE_TONEAREST && !fetestexcept(FE_ALL_EXCEPT));
}

static void decimals(void) {
  char text[128], *end;
  sprintf(text, "%f|%.0f|%.0f|%+08.2f|%-6.1f|%#.0f|%.20f", 1.5, 2.5, 3.5, -0.125, 0.05, 7.0, 0.1);
  SAME(text, "1.500000|2|4|-0000.12|0.1   |7.|0.10000000000000000555");
  sprintf(text, "%e|%.1E|%g|%g|%g|%g|%#.3g|%g|%5f|%G", 0.0, 9.96e-11, 100.0, 999999.5, 1e-4, 1.25e-5, 1.0, 0.0, INFINITY, NAN);
  SAME(text, "0.000000e+00|1.0E-10|100|1e+06|0.0001|1.25e-05|1.00|0|  inf|NAN");
  assert(strtod(" -12.5e-1x", &end) == -1.25 && *end == 'x' && atof("0.1") == 0.1 && atof("1e23") == 1e23);
  assert(atof("9007199254740993") == 0x1p53 && atof("9007199254740993.01") == 0x1p53 + 2 && strtof(".1", NULL) == 0.1f);
  assert(strtod("2e+", &end) == 2 && *end == 'e' && strtod(".", &end) == 0 && *end == '.' && signbit(atof("-0")));
  assert(isinf(atof("Infinity")) && isnan(atof("nan")) && (errno = 0, isinf(strtof("1e39", NULL))) && errno == ERANGE);
}

static void scanning(void) {
  char word[8], set[8], letter;
  int a, b, count;
  short small;
  double real;
  assert(sscanf(" -12, 0x1f abc!", "%d ,%i %2s%c%n", &a, &b, word, &letter, &count) == 4);
  assert(a == -12 && b == 31 && !strcmp(word, "ab") && letter == 'c' && count == 14);
  assert(sscanf("12345 7% k-z=2.5", "%2hd%*d%o%% %[^=0-9]=%lf", &small, &a, set, &real) == 4);
  assert(small == 12 && a == 7 && !strcmp(set, "k-z") && real == 2.5);
  assert(sscanf(" ", "%d", &a) == EOF && sscanf("x", "%d", &a) == 0 && sscanf("1;2", "%d,%d", &a, &b) == 1 && b == 31);
}

static void complex_products(void) {
  volatile double complex far = CMPLX(INFINITY, NAN), unit = CMPLX(0, 1), lost = CMPLX(NAN, NAN);
  assert(creal(unit * unit) == -1 && isinf(cimag(far * unit)) && isnan(cimag(lost * unit)));
}

int main(void) { strings(), characters(), integers(), formatting(), decimals(), scanning(), complex_products(), floats(), environment(); }

/* Each of these misuses the library. */
void unterminated(void) { printf("%d %s", 1, (char[]){'a'}); }
void too_long(void) { strcpy((char[3]){0}, "abc"); }
void formats_too_much(void) { sprintf((char[3]){0}, "%d", 100); }
void reads_a_line_too_long(void) { scanf("%3s", (char[3]){0}); }
void least_integer(int n) { volatile int size = abs(n); }

void scans_too_much(void) { sscanf("abc", "%s", (char[3]){0}); }
void trusts_the_environment(void) { volatile char first = *getenv("HOME"); }

void closed_stream(void) {
  FILE *stream = fopen("data", "r");
  if (stream) fclose(stream), fgetc(stream);
}

void stale_after_realloc(void) {
  char *block = malloc(1);
  if (realloc(block, 2)) *block = 0;
}

void reads_a_line(void) {
  char line[4];
  if (scanf("%3s", line) == 1) assert(strlen(line) < 4);
}
