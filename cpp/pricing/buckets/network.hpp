// The routes of one vehicle type at one set of duals, as the caller states them.
#pragma once

#include <vector>

#include "pricing/subset_rows.hpp"
#include "resources/resources.hpp"

namespace lexitour::pricing::buckets {

// Salesmen of the type who have the same stop counts.
struct Subtype {
  int least;
  int most;
  Cost convexity_dual;
};

struct Network {
  int cities = 0;
  int salesman = 0;  // any one of the type
  // These four lists go together.
  std::vector<Leg> legs;
  std::vector<int> facilities;
  std::vector<Cost> reduced_costs;
  std::vector<int> reverses;  // empty unless every route is as good as its reverse

  std::vector<Subtype> subtypes;
  Resources resources;
  std::vector<SubsetRow> subset_rows;
  // For each city, the cities at which a path remembers it. Relaxed passes use the second list.
  std::vector<std::vector<int>> ng_memories;
  std::vector<std::vector<int>> small_ng_memories;
  // For each city, further legs along which it is remembered, as for a subset-row cut.
  std::vector<std::vector<int>> ng_legs;
};

}  // namespace lexitour::pricing::buckets
