// Which salesmen are alike, and in what. No engine decides this for itself.
//
// Stop counts are left out, as most engines handle them within a type. Checkpoints rest on the
// numbering: classes are numbered in the order of their first salesmen.
#pragma once

#include <map>
#include <utility>
#include <vector>

namespace lexitour {

// A division of the team into classes.
class Partition {
 public:
  Partition() = default;
  explicit Partition(int salesmen) : classes_(salesmen), size_(1) {}

  // Parts the salesmen whose keys differ.
  template <class Key>
  void refine(Key key_of) {
    std::map<std::pair<int, decltype(key_of(0))>, int> numbers;
    for (int salesman = 0; salesman < std::ssize(classes_); ++salesman) {
      int& own = classes_[salesman];
      own = numbers.try_emplace({own, key_of(salesman)}, numbers.size()).first->second;
    }
    size_ = static_cast<int>(numbers.size());
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int of(int salesman) const { return classes_[salesman]; }
  [[nodiscard]] bool alike(int one, int other) const { return of(one) == of(other); }

 private:
  std::vector<int> classes_;
  int size_ = 0;
};

struct Instance;

struct VehicleTypes {
  VehicleTypes() = default;
  explicit VehicleTypes(const Instance& instance);

  Partition by_stop_rules;        // from one table, a leg between two stops costs them the same
  Partition by_unfactored_costs;  // they differ in no leg, but for their factors and fixed costs
  Partition by_leg_costs;         // every leg costs them the same, fixed costs aside
  Partition by_resources;         // a route of given costs is feasible for all or for none
};

// Salesmen who can swap any routes, as they also share their stop counts and their fixed cost.
Partition alike_in_all(const Instance& instance);

}  // namespace lexitour
