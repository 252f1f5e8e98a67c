#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace sgbem {

/// Returns the size of a container as an int, the index type of this library.
template <typename Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

template <typename Container, typename Value>
bool contains(const Container& container, const Value& value) {
  return std::find(container.begin(), container.end(), value) != container.end();
}

/// Returns `size` consecutive integers.
inline std::vector<int> index_range(int size, int first = 0) {
  std::vector<int> indices(size);
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

/// Returns the indices of the items that satisfy `test`, in ascending order.
template <typename Container, typename Test>
std::vector<int> indices_where(const Container& items, const Test& test) {
  std::vector<int> found;
  for (int i = 0; i < count(items); ++i) {
    if (test(items[i])) found.push_back(i);
  }
  return found;
}

/// A union-find (disjoint-set) structure on the integers 0 to size - 1. Each set is represented by its lowest member.
class Groups {
 public:
  explicit Groups(int size) : parent_(index_range(size)) {}

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  void join(int a, int b) {
    const int first = find(a);
    const int second = find(b);
    parent_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<int> parent_;
};

}  // namespace sgbem
