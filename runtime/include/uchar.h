/* Unicode characters. */
#ifndef _UCHAR_H
#define _UCHAR_H

#include <bits/mbstate_t.h>
#include <bits/size.h>

#ifndef __cplusplus
typedef __CHAR16_TYPE__ char16_t;
typedef __CHAR32_TYPE__ char32_t;
#endif

#endif
