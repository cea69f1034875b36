// Each function `test_*` is an entry. A comment `fails:` names the classes of the properties that fail on its line.
#include <algorithm>
#include <array>
#include <bitset>
#include <cassert>
#include <memory>
#include <string>
#include <vector>

struct Shape {
  virtual ~Shape() = default;
  virtual int area() const = 0;
};

struct Square : Shape {
  int side;
  explicit Square(int side) : side(side) {}
  int area() const override { return side * side; }
};

struct Point : Shape {
  int area() const override { return 0; }
};

static Square unit(1);

void test_virtual_calls(bool square) {
  Shape *shape = square ? static_cast<Shape *>(new Square(3)) : new Point;
  assert(shape->area() == (square ? 9 : 0) && unit.side == 1);
  assert(shape->area() == 0); // fails: assertion
  delete shape;
}

void test_containers(signed char a, signed char b) {
  std::vector<int> values;
  for (int value : {+a, 0, +b}) values.push_back(value);
  assert(values.size() == 3 && values.back() == b);
  assert(std::count_if(values.begin(), values.end(), [&](int value) { return value == a; }) >= 1);
  std::array<int, 3> sorted{a, b, 0};
  std::sort(sorted.begin(), sorted.end());
  assert(sorted[0] <= sorted[1] && sorted[1] <= sorted[2]);
  assert(std::bitset<40>(5).set(39).count() == 3);
  if (a == 1) values[3] = 0; // fails: array_bounds
  if (a == 2) values.at(3); // fails: exception
}

struct Counted {
  int &count;
  ~Counted() { count++; }
};

void test_destructors_and_throw(int n) {
  int count = 0;
  for (int round = 0; round < 3; round++) {
    Counted guard{count};
    if (round == 0) continue;
    if (round == 1) break;
  }
  assert(count == 2);
  int *cells = new int[2]{1, 2};
  delete[] cells;
  if (n == 1) count = cells[0]; // fails: pointer_dereference
  if (n == 2) throw n; // fails: exception
}

void test_sorting(char a, char b, char c) {
  std::array<char, 3> values{a, b, c};
  std::sort(values.begin(), values.end());
  assert(values[0] <= values[1] && values[1] <= values[2] && (values[0] ^ values[1] ^ values[2]) == (a ^ b ^ c));
  assert(values[0] == a); // fails: assertion
}

void test_shared_pointers() {
  auto owner = std::make_shared<int>(1);
  std::weak_ptr<int> watcher = owner;
  int *raw = watcher.lock().get();
  owner.reset();
  assert(!watcher.lock());
  *raw = 2;
  watcher.reset();
  *raw = 3; // fails: pointer_dereference
}

void test_numbers_in_strings() {
  assert("x" + std::to_string(-120) == "x-120" && std::stoi("7f", nullptr, 16) == 127);
  std::stoi("4294967296"); // fails: exception
}
