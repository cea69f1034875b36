// libc++ keeps std::sort over plain numbers in its binary. This one compares the same places whatever the data.
// provides: _ZNSt3__16__sortI
#include <algorithm>

_LIBCPP_BEGIN_NAMESPACE_STD

template <class Less, class Pointer> void __sort(Pointer first, Pointer last, Less) {
  for (ptrdiff_t sorted = 1; sorted < last - first; sorted++) {
    for (Pointer at = first + sorted; at != first; at--) {
      auto left = at[-1], right = at[0];
      at[-1] = right < left ? right : left;
      at[0] = right < left ? left : right;
    }
  }
}

#define SORT(T) template void __sort<__less<T> &, T *>(T *, T *, __less<T> &);
SORT(char) SORT(signed char) SORT(unsigned char) SORT(short) SORT(unsigned short) SORT(int) SORT(unsigned)
SORT(long) SORT(unsigned long) SORT(long long) SORT(unsigned long long) SORT(float) SORT(double) SORT(long double)

_LIBCPP_END_NAMESPACE_STD
