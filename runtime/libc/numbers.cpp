// The conversions between strings and integers that libc++ keeps in its binary.
// provides: _ZNSt3__19to_stringE _ZNSt3__14stoiE _ZNSt3__14stolE _ZNSt3__15stollE _ZNSt3__15stoulE _ZNSt3__16stoullE
#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <string>

_LIBCPP_BEGIN_NAMESPACE_STD

static string spell(unsigned long long magnitude, bool negative) {
  char text[21], *end = text + sizeof text, *start = end;
  do *--start = '0' + magnitude % 10;
  while (magnitude /= 10);
  if (negative) *--start = '-';
  return string(start, end - start);
}

#define SPELL(T)                                                                              \
  string to_string(T n) { return spell(n < 0 ? -static_cast<unsigned long long>(n) : n, n < 0); } \
  string to_string(unsigned T n) { return spell(n, false); }
SPELL(int) SPELL(long) SPELL(long long)

template <class T, class Wide> static T parse(Wide (*read)(const char *, char **, int), const string &text, size_t *length, int base) {
  char *end;
  int before = errno;
  errno = 0;
  Wide value = read(text.c_str(), &end, base);
  if (end == text.c_str()) __throw_invalid_argument("no number");
  if (errno == ERANGE || value != static_cast<T>(value)) __throw_out_of_range("number out of range");
  errno = before;
  if (length) *length = end - text.c_str();
  return value;
}

#define PARSE(T, name, read) T name(const string &text, size_t *length, int base) { return parse<T>(read, text, length, base); }
PARSE(int, stoi, strtol) PARSE(long, stol, strtol) PARSE(long long, stoll, strtoll)
PARSE(unsigned long, stoul, strtoul) PARSE(unsigned long long, stoull, strtoull)

_LIBCPP_END_NAMESPACE_STD
