#include "pricing/layers/pricer.hpp"

#include "model/require.hpp"

namespace lexitour::pricing::layers {
namespace {

constexpr int kBeam = 6;

}  // namespace

Pricer::Pricer(Network network, std::vector<CitySet> small_ng_sets, std::vector<CitySet> ng_sets)
    : network_(std::move(network)),
      small_ng_sets_(std::move(small_ng_sets)),
      ng_sets_(std::move(ng_sets)) {
  if (network_.resources.in_use<OrderDependent>()) passes_.emplace<Passes<AllResources>>();
}

void Pricer::begin_pricing(bool is_heuristic) {
  const int beam = is_heuristic ? kBeam : 0;
  task_ = std::visit([&](auto& passes) { return price(&passes, beam); }, passes_);
}

void Pricer::begin_fixing(Cost gap) {
  gap_ = gap;
  task_ = std::visit([&](auto& passes) { return run_passes(&passes, 3, gap, 0); }, passes_);
}

void Pricer::begin_enumeration(std::size_t most_paths) {
  const auto count = std::visit([](const auto& passes) { return passes.size(); }, passes_);
  require(done() && complete_ && count == 3, "enumeration must follow reduced-cost fixing");
  require(!network_.resources.is_relaxed(), "enumeration needs segments that decide a route");
  complete_ = false;
  task_ = std::visit([&](auto& passes) { return enumerate(&passes, most_paths); }, passes_);
}

const std::vector<int>& Pricer::surviving_arcs() const {
  return *std::visit([](const auto& passes) { return &passes.back().surviving_arcs(); }, passes_);
}

// The passes alternate in direction, starting backwards. Each gives the next its completion bounds.
template <class Group>
Task Pricer::run_passes(Passes<Group>* passes, int count, Cost threshold, int beam) {
  routes_.clear();
  passes->clear();
  passes->reserve(count);
  complete_ = false;
  for (int turn = 0; turn < count; ++turn) {
    const bool first = turn == 0;
    const typename Labelling<Group>::Settings settings{
        turn % 2 == 1, first ? small_ng_sets_ : ng_sets_, first ? nullptr : &passes->back(),
        threshold, first ? 0 : beam};
    Labelling<Group>& labelling = passes->emplace_back(network_, settings);
    for (Task task = labelling.run(); !task.done();) co_yield task.step();
    if (!labelling.is_complete()) co_return;
  }
  complete_ = true;
}

template <class Group>
Task Pricer::price(Passes<Group>* passes, int beam) {
  for (Task task = run_passes(passes, 2, 0, beam); !task.done();) co_yield task.step();
  for (int layer = 2; layer <= network_.most_stops + 1 && complete_; ++layer) {
    for (const Label<Group>& label : passes->back().labels(layer, kDepot)) {
      routes_.push_back(passes->back().route_of(layer, label));
    }
  }
}

template <class Group>
Task Pricer::enumerate(Passes<Group>* passes, std::size_t most_paths) {
  Enumeration<Group> enumeration(network_, passes->back(), gap_, network_.reversible);
  for (Task task = enumeration.run(most_paths); !task.done();) co_yield task.step();
  complete_ = enumeration.is_complete();
  routes_ = enumeration.take_routes();
}

}  // namespace lexitour::pricing::layers
