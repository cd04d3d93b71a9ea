#include "pricing/buckets/completion_bounds.hpp"

#include <algorithm>

namespace lexitour::pricing::buckets {

CompletionBounds::CompletionBounds(const Graph& graph, const Labelling& opposite, Work& work)
    : graph_(&graph),
      opposite_(&opposite),
      cities_(graph.network.cities),
      buckets_(graph.buckets()),
      bounds_(row_of(0, graph.most_stops + 1), kUnbounded) {
  std::vector<int> totals;
  for (int stops = 0; stops <= graph.most_stops; ++stops) {
    if (graph.offset(stops) != kUnbounded) totals.push_back(stops);
  }
  for (int city = 0; city < cities_; ++city) {
    for (int own = 0; own <= graph.last_class; ++own) {
      for (const Label& rest : opposite.labels(city, own)) {
        for (const int total : totals) {
          if (total < rest.stops) continue;
          Cost& bound = bounds_[row_of(city, total - rest.stops) + graph.bucket_of(rest.levels[0])];
          bound = std::min(bound, rest.reduced_cost + graph.offset(total));
        }
      }
    }
  }
  for (std::size_t row = 0; row < bounds_.size(); row += buckets_) {
    for (std::size_t at = row + 1; at < row + buckets_; ++at) {
      bounds_[at] = std::min(bounds_[at], bounds_[at - 1]);
    }
  }
  work += static_cast<Work>(bounds_.size() + 2 * opposite.size() * totals.size());
}

}  // namespace lexitour::pricing::buckets
