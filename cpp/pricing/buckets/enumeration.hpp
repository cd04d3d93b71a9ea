// Route enumeration on the bucket graph. The method, and why it loses no best plan, are as in
// pricing/layers/enumeration.hpp.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "pricing/buckets/completion_bounds.hpp"
#include "pricing/route.hpp"

namespace lexitour::pricing::buckets {

class Enumeration {
 public:
  // `bounds` are those of an exact backward pass.
  Enumeration(const Graph& graph, const CompletionBounds& bounds, Cost threshold);

  // Gives up once it holds more than so many paths, or is bound to.
  Task run(std::size_t most_paths);
  [[nodiscard]] bool is_complete() const { return complete_; }
  std::vector<Route> take_routes() { return std::move(routes_); }

 private:
  struct Path {
    Label label;                 // its number is that of its last step
    std::pair<Cost, Cost> rank;  // its cost, and then what breaks ties
    std::uint64_t hash = 0;      // of its cities
    int city = kDepot;
    int rival = -1;  // the path before it in its chain of the hash table
    bool is_dominated = false;
  };
  // The paths with one number of stops.
  struct Layer {
    std::vector<Path> paths;
    std::vector<std::uint64_t> visited;  // some words for each path
    std::vector<Segments> segments;
  };
  struct Step {
    int city;
    int parent;
  };

  void extend(int number, const Arc& arc, Work& work);
  void insert(Path path, int parent, const Segments& segments, Work& work);
  [[nodiscard]] bool dominates(int one, int other) const;
  [[nodiscard]] int& chain_of(const Path& path);
  void grow_table();
  [[nodiscard]] double expected_paths(int stops) const;
  void close_layer();
  void finish(const Path& path);

  const Graph* graph_;
  const CompletionBounds* bounds_;
  Cost threshold_;
  std::size_t words_;
  Layer layer_;
  Layer next_;
  std::vector<int> chains_;
  std::vector<Step> steps_;
  std::vector<Route> routes_;
  bool complete_ = false;
};

}  // namespace lexitour::pricing::buckets
