// Prices routes from heads and tails that meet halfway (Righini and Salani 2006, "Symmetry helps:
// bounded bi-directional dynamic programming for the elementary shortest path problem with resource
// constraints").
#pragma once

#include <deque>
#include <vector>

#include "pricing/buckets/completion_bounds.hpp"
#include "pricing/pricer.hpp"

namespace lexitour::pricing::buckets {

class Pricer final : public pricing::Pricer {
 public:
  explicit Pricer(Network network) : graph_(std::move(network)) {}

  void begin_pricing(bool is_heuristic) override;
  void begin_fixing(Cost gap) override;
  void begin_enumeration(std::size_t most_paths) override;

  [[nodiscard]] bool counts_stops() const override { return graph_.stop_step > 0; }
  // By their places in the network's lists.
  [[nodiscard]] const std::vector<int>& surviving_arcs() const override { return surviving_arcs_; }

 private:
  struct Join {
    Cost reduced_cost;  // before the convexity dual is taken off
    Extension head;
    int tail;
  };

  void reset();
  Task add_bounds(bool forwards, Labelling::Settings settings);
  Task price(bool is_heuristic);
  Task join(const Labelling* heads, const Labelling* tails, Subtype subtype);
  [[nodiscard]] Route route_of(const Labelling& heads, const Labelling& tails, Join join) const;
  [[nodiscard]] bool falls_short(const Route& route) const;
  Task fix();
  [[nodiscard]] bool survives(const Labelling& heads, int city, const Arc& arc, Work& work) const;
  Task enumerate(std::size_t most_paths);

  Graph graph_;
  std::deque<Labelling> passes_;
  std::deque<CompletionBounds> bounds_;
  std::vector<int> surviving_arcs_;
  bool is_fixed_ = false;
};

}  // namespace lexitour::pricing::buckets
