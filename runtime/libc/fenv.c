/* <fenv.h>: translates between the target's numbers for modes and flags and bitproof's own. */
#include "primitives.h"
#include <fenv.h>

static unsigned from_target(int flags) {
  return !!(flags & FE_INVALID) << 4 | !!(flags & FE_DIVBYZERO) << 3 | !!(flags & FE_OVERFLOW) << 2 |
         !!(flags & FE_UNDERFLOW) << 1 | !!(flags & FE_INEXACT);
}

static int to_target(unsigned flags) {
  return (flags & 16 ? FE_INVALID : 0) | (flags & 8 ? FE_DIVBYZERO : 0) | (flags & 4 ? FE_OVERFLOW : 0) |
         (flags & 2 ? FE_UNDERFLOW : 0) | (flags & 1 ? FE_INEXACT : 0);
}

int fegetround(void) {
  unsigned mode = __bitproof_get_rounding();
  return mode == 1 ? FE_TOWARDZERO : mode == 2 ? FE_DOWNWARD : mode == 3 ? FE_UPWARD : (int)mode;
}

int fesetround(int mode) {
  if (mode == FE_TONEAREST) __bitproof_set_rounding(0);
  else if (mode == FE_TOWARDZERO) __bitproof_set_rounding(1);
  else if (mode == FE_DOWNWARD) __bitproof_set_rounding(2);
  else if (mode == FE_UPWARD) __bitproof_set_rounding(3);
#ifdef FE_TONEARESTFROMZERO
  else if (mode == FE_TONEARESTFROMZERO) __bitproof_set_rounding(4);
#endif
  else return 1;
  return 0;
}

int fetestexcept(int flags) { return to_target(__bitproof_get_flags()) & flags; }

int feclearexcept(int flags) {
  __bitproof_set_flags(__bitproof_get_flags() & ~from_target(flags));
  return 0;
}

int feraiseexcept(int flags) {
  __bitproof_set_flags(__bitproof_get_flags() | from_target(flags));
  return 0;
}

int fegetexceptflag(fexcept_t *saved, int flags) {
  *saved = __bitproof_get_flags() & from_target(flags);
  return 0;
}

int fesetexceptflag(const fexcept_t *saved, int flags) {
  feclearexcept(flags);
  return feraiseexcept(to_target(*saved) & flags);
}

int fegetenv(fenv_t *saved) {
  *saved = (fenv_t){__bitproof_get_rounding(), __bitproof_get_flags()};
  return 0;
}

int fesetenv(const fenv_t *saved) {
  __bitproof_set_rounding(saved == FE_DFL_ENV ? 0 : saved->__rounding);
  __bitproof_set_flags(saved == FE_DFL_ENV ? 0 : saved->__flags);
  return 0;
}

int feholdexcept(fenv_t *saved) {
  fegetenv(saved);
  return feclearexcept(FE_ALL_EXCEPT);
}

int feupdateenv(const fenv_t *saved) {
  int raised = to_target(__bitproof_get_flags());
  fesetenv(saved);
  return feraiseexcept(raised);
}
