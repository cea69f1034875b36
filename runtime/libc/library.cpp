// The other parts of libc++'s binary that its containers and smart pointers call.
// provides: _ZNSt3__112__next_prime _ZNSt3__113__hash_memory _ZNSt3__114__shared_count _ZNSt3__119__shared_weak_count
// provides: _ZNKSt3__119__shared_weak_count _ZTVNSt3__114__shared_count _ZTVNSt3__119__shared_weak_count
// provides: _ZNSt3__1plIcNS_11char_traits _ZSt7nothrow
#include <memory>
#include <string>
#include <unordered_map>

const std::nothrow_t std::nothrow{};

_LIBCPP_BEGIN_NAMESPACE_STD

static bool is_prime(size_t n) {
  for (size_t factor = 2; factor * factor <= n; factor++)
    if (n % factor == 0) return false;
  return n > 1;
}

size_t __next_prime(size_t n) {
  while (n > 0 && !is_prime(n)) n++;
  return n;
}

// Any hash will do. A simple one keeps the formula small.
size_t __hash_memory(_LIBCPP_NOESCAPE const void *block, size_t size) noexcept {
  size_t hash = 0;
  for (size_t i = 0; i < size; i++) hash = (hash << 5) ^ hash ^ static_cast<const unsigned char *>(block)[i];
  return hash;
}

__shared_count::~__shared_count() {}
__shared_weak_count::~__shared_weak_count() {}

// Both counts are stored less one.
void __shared_weak_count::__release_weak() noexcept {
  if (--__shared_weak_owners_ == -1) __on_zero_shared_weak();
}

__shared_weak_count *__shared_weak_count::lock() noexcept {
  if (__shared_owners_ == -1) return nullptr;
  __shared_owners_++;
  return this;
}

const void *__shared_weak_count::__get_deleter(const type_info &) const noexcept { return nullptr; }

template string operator+ <char, char_traits<char>, allocator<char>>(const char *, const string &);

_LIBCPP_END_NAMESPACE_STD
