// Prices routes by passes through the layers, each of which bounds the next.
#pragma once

#include <utility>
#include <variant>
#include <vector>

#include "pricing/layers/enumeration.hpp"
#include "pricing/pricer.hpp"

namespace lexitour::pricing::layers {

class Pricer final : public pricing::Pricer {
 public:
  // `small_ng_sets` are for the first, relaxed pass.
  Pricer(Network network, std::vector<CitySet> small_ng_sets, std::vector<CitySet> ng_sets);

  void begin_pricing(bool is_heuristic) override;
  void begin_fixing(Cost gap) override;
  void begin_enumeration(std::size_t most_paths) override;

  [[nodiscard]] bool counts_stops() const override { return true; }
  // By their numbers.
  [[nodiscard]] const std::vector<int>& surviving_arcs() const override;

 private:
  template <class Group>
  using Passes = std::vector<Labelling<Group>>;

  template <class Group>
  Task run_passes(Passes<Group>* passes, int count, Cost threshold, int beam);
  template <class Group>
  Task price(Passes<Group>* passes, int beam);
  template <class Group>
  Task enumerate(Passes<Group>* passes, std::size_t most_paths);

  Network network_;
  std::vector<CitySet> small_ng_sets_;
  std::vector<CitySet> ng_sets_;
  // Labels are far smaller without the resources that depend on order.
  std::variant<Passes<OrderFree>, Passes<AllResources>> passes_;
};

}  // namespace lexitour::pricing::layers
