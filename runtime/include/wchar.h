/* Wide strings. */
#ifndef _WCHAR_H
#define _WCHAR_H

#include <bits/mbstate_t.h>
#include <bits/size.h>

#define __need_wchar_t
#define __need_wint_t
#include <stddef.h>

#define WEOF ((wint_t)-1)
#ifndef WCHAR_MAX
#define WCHAR_MAX __WCHAR_MAX__
#ifdef __WCHAR_UNSIGNED__
#define WCHAR_MIN 0
#else
#define WCHAR_MIN (-WCHAR_MAX - 1)
#endif
#endif

__BEGIN_DECLS
size_t wcslen(const wchar_t *);
int wcscmp(const wchar_t *, const wchar_t *);
wchar_t *wcscpy(wchar_t *, const wchar_t *);
wchar_t *wmemcpy(wchar_t *, const wchar_t *, size_t);
wchar_t *wmemset(wchar_t *, wchar_t, size_t);
int wprintf(const wchar_t *, ...);
__END_DECLS

#endif
