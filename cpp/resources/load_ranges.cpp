#include "resources/load_ranges.hpp"

#include "model/require.hpp"

namespace lexitour {

void LoadRange::validate(int cities, int salesmen) const {
  require(std::ssize(packing.sizes) == cities && std::ssize(packing.rooms) == salesmen &&
              std::ssize(leasts) == salesmen,
          "loads need an entry for each city and each salesman");
  for (const std::int64_t size : packing.sizes) {
    require(0 <= size && size <= kLargestSum / (cities - 1), "a demand is out of range");
  }
}

void LoadKinds::validate(int cities, int salesmen) const {
  for (const LoadRange& kind : kinds_) kind.validate(cities, salesmen);
}

bool LoadKinds::interchangeable(int city, int other) const {
  return std::ranges::all_of(kinds_, [&](const LoadRange& kind) {
    return kind.packing.sizes[city] == kind.packing.sizes[other];
  });
}

std::vector<std::int64_t> LoadKinds::vehicle_key(int salesman) const {
  std::vector<std::int64_t> key;
  for (const auto& [packing, leasts] : kinds_) {
    key.insert(key.end(), {leasts[salesman], packing.rooms[salesman]});
  }
  return key;
}

std::vector<Packing> LoadKinds::packings() const {
  std::vector<Packing> packings;
  for (const LoadRange& kind : kinds_) {
    if (std::ranges::min(kind.packing.rooms) < kUnbounded) packings.push_back(kind.packing);
  }
  return packings;
}

LoadRangesResource::LoadRangesResource(std::vector<LoadRange> given,
                                       const std::vector<bool>& must_go_out)
    : LoadKinds(std::move(given)), limits_(must_go_out.size()) {
  require(in_use() && std::ssize(kinds()) <= kMostKinds, "too many kinds of load, or none");
  demands_.resize(kinds().front().packing.sizes.size());
  require(demands_.size() > 1, "loads need a stop");
  validate(static_cast<int>(demands_.size()), static_cast<int>(limits_.size()));
  for (int kind = 0; const auto& [packing, leasts] : kinds()) {
    stops_in_unit_[kind] = 1 / packing.mean_size();
    for (std::size_t city = 0; city < demands_.size(); ++city) {
      demands_[city].loads[kind] = Load(packing.sizes[city]);
    }
    for (std::size_t salesman = 0; salesman < limits_.size(); ++salesman) {
      limits_[salesman].least.loads[kind] = Load(leasts[salesman]);
      limits_[salesman].most.loads[kind] = Load(packing.rooms[salesman]);
      limits_[salesman].must_go_out = must_go_out[salesman];
      has_leasts_ = has_leasts_ || leasts[salesman] > 0;
    }
    ++kind;
  }
}

double FurtherLoadsResource::excess_of_route(int salesman, std::span<const int> stops) const {
  if (stops.empty()) return 0;
  double excess = 0;
  for (int kind = 0; const auto& [packing, leasts] : kinds()) {
    std::int64_t load = 0;
    for (const int city : stops) load += packing.sizes[city];
    const auto miss =
        std::max<std::int64_t>({0, leasts[salesman] - load, load - packing.rooms[salesman]});
    excess += static_cast<double>(miss) / mean_sizes_[kind++];
  }
  return excess;
}

std::vector<double> FurtherLoadsResource::mean_sizes() const {
  std::vector<double> sizes;
  sizes.reserve(kinds().size());
  for (const LoadRange& kind : kinds()) sizes.push_back(kind.packing.mean_size());
  return sizes;
}

}  // namespace lexitour
