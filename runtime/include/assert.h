/* No include guard: each inclusion looks at NDEBUG again. */
#include <sys/cdefs.h>

__BEGIN_DECLS
__NORETURN void __assert_fail(const char *, const char *, unsigned, const char *);
#ifdef __cplusplus
void __bitproof_assert(bool, const char *);
#else
void __bitproof_assert(_Bool, const char *);
#endif
__END_DECLS

#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#elif defined __cplusplus
/* A constant expression may not call the check, so there it is called only to fail. */
#define assert(...)                                                                            \
  (__builtin_is_constant_evaluated() && static_cast<bool>(__VA_ARGS__)                         \
       ? (void)0                                                                               \
       : __bitproof_assert(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__))
#else
#define assert(...) __bitproof_assert(!!(__VA_ARGS__), #__VA_ARGS__)
#endif

#if !defined __cplusplus && !defined static_assert && __STDC_VERSION__ < 202311L
#define static_assert _Static_assert
#endif
