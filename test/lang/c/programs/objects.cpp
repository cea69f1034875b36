// Each function `test_*` is an entry. A comment `fails:` names the classes of the properties that fail on its line.
#include <assert.h>
#include <stdlib.h>

struct Base { virtual ~Base() {} virtual int id() { return 1; } int plain() { return 2; } };
struct Left : virtual Base { int id() override { return 3; } };
struct Right : virtual Base { int weight; };
struct Side { virtual ~Side() {} };
struct Hidden { virtual ~Hidden() {} };
struct Both : Left, Right, Side, private Hidden { Hidden *hidden() { return this; } };
struct Single : Side {};

void test_dynamic_cast() {
  Both both;
  Left left;
  Single single;
  Base *base = &both;
  assert(dynamic_cast<Right *>(base) == &both && dynamic_cast<Side *>(base) == &both);
  assert(!dynamic_cast<Hidden *>(base) && !dynamic_cast<Both *>(both.hidden()));
  assert(dynamic_cast<Single *>(static_cast<Side *>(&single)) == &single);
  base = &left;
  assert(dynamic_cast<Left *>(base) == &left);
  assert(dynamic_cast<Right *>(base)); // fails: assertion
  dynamic_cast<Both &>(*base); // fails: exception
}

void test_pointers_to_methods() {
  Left left;
  int (Base::*method)() = &Base::plain;
  assert((left.*method)() == 2);
  method = &Base::id;
  assert((left.*method)() == 3);
  assert((left.*method)() == 2); // fails: assertion
}

void test_a_reference_just_past_an_array(int index) {
  struct Cell { int value; void clear() { value = 0; } };
  struct { Cell cells[2]; int more; } s;
  s.cells[index & 1].clear();
  if (index == 2) s.cells[index].clear(); // fails: array_bounds
}

void test_length_of_a_new_array(int length) {
  delete[] new int[length & 7];
  delete[] new int[length]; // fails: exception
}

static int order;
struct Step { int digit; ~Step() { order = 10 * order + digit; } };
struct Last { bool armed; ~Last(); };
static Last last;
static Step global{3};

void test_what_runs_at_exit(bool early) {
  static Step local{2};
  atexit([] { order = 10 * order + 1; });
  thread_local Step own{4};
  last.armed = true;
  if (early) exit(0);
}

Last::~Last() {
  assert(!armed || order == 4123);
  assert(!armed); // fails: assertion
}
