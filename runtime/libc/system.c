/* What a program learns from outside may be anything: random numbers and the time. */
#include "primitives.h"
#include <limits.h>
#include <locale.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

int rand(void) { return __bitproof_nondet_int() & RAND_MAX; }
long random(void) { return __bitproof_nondet_long() & 0x7fffffffL; }
void srand(unsigned seed) { (void)seed; }
void srandom(unsigned seed) { (void)seed; }

int rand_r(unsigned *seed) {
  __bitproof_havoc(seed, sizeof *seed);
  return rand();
}

clock_t clock(void) { return __bitproof_nondet_long() & LONG_MAX; }
double difftime(time_t end, time_t start) { return (double)(end - start); }

time_t time(time_t *result) {
  time_t now = __bitproof_nondet_long() & LONG_MAX;
  if (result) *result = now;
  return now;
}

int clock_gettime(clockid_t id, struct timespec *now) {
  (void)id;
  *now = (struct timespec){time(NULL), random() % 1000000000};
  return 0;
}

int gettimeofday(struct timeval *now, void *zone) {
  (void)zone;
  *now = (struct timeval){time(NULL), random() % 1000000};
  return 0;
}

unsigned sleep(unsigned seconds) { return (void)seconds, 0; }
int usleep(unsigned microseconds) { return (void)microseconds, 0; }
int nanosleep(const struct timespec *span, struct timespec *left) { return (void)left, span->tv_nsec < 0 ? -1 : 0; }
int sched_yield(void) { return 0; }

char *setlocale(int category, const char *name) {
  (void)category;
  return !name || !name[0] || (name[0] == 'C' && !name[1]) ? "C" : NULL;
}
