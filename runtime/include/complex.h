/* Complex numbers. */
#ifndef _COMPLEX_H
#define _COMPLEX_H

#define complex _Complex
#define _Complex_I (__extension__ 1.0iF)
#define I _Complex_I
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))

/* The functions over type T, whose complex type is C and whose names end in S. */
#define __COMPLEX_FUNCTIONS(T, C, S)                                                     \
  T creal##S(C), cimag##S(C), cabs##S(C), carg##S(C);                                    \
  C conj##S(C), cproj##S(C), csqrt##S(C), cexp##S(C), clog##S(C), cpow##S(C, C);         \
  C csin##S(C), ccos##S(C), ctan##S(C), casin##S(C), cacos##S(C), catan##S(C);           \
  C csinh##S(C), ccosh##S(C), ctanh##S(C), casinh##S(C), cacosh##S(C), catanh##S(C);

__COMPLEX_FUNCTIONS(float, float _Complex, f)
__COMPLEX_FUNCTIONS(double, double _Complex, )
__COMPLEX_FUNCTIONS(long double, long double _Complex, l)

#undef __COMPLEX_FUNCTIONS

#endif
