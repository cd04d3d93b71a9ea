#include "bounds/ng_routes/near_walks.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::bounds::ng_routes {

void NearWalks::clear() {
  nodes_.clear();
  legs_.clear();
}

void NearWalks::add_node(int city, Cost home_regret) {
  nodes_.push_back(
      {city, legs(), legs(), home_regret == kForbidden ? -1 : static_cast<float>(home_regret)});
}

void NearWalks::add_leg(int to_node, Cost regret) {
  legs_.push_back({to_node, static_cast<float>(regret)});
  ++nodes_.back().end_of_legs;
}

void NearWalks::weigh(double temperature) {
  // Arithmetic on figures near 0 would be slow.
  constexpr double kMostPower = 60;
  const auto weight = [&](float regret) {
    return regret < 0 ? 0
                      : static_cast<float>(std::exp(-std::min(kMostPower, regret / temperature)));
  };
  for (Leg& leg : legs_) leg.weight = weight(leg.weight);
  for (Node& node : nodes_) node.home_weight = weight(node.home_weight);
}

double NearWalks::evaluate(std::span<const double> factors, int salesmen,
                           std::span<double> visits) {
  tails_.resize(nodes_.size());
  for (std::size_t at = nodes_.size(); at-- > 0;) {
    double sum = nodes_[at].home_weight;
    for (const Leg leg : legs_from(nodes_[at])) sum += leg.weight * tails_[leg.to];
    tails_[at] = sum * factors[nodes_[at].city];
  }
  heads_.assign(nodes_.size(), 0);
  heads_[0] = salesmen / tails_[0];
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const int city = nodes_[at].city;
    visits[city] += heads_[at] * tails_[at];
    const double head = heads_[at] * factors[city];
    for (const Leg leg : legs_from(nodes_[at])) heads_[leg.to] += head * leg.weight;
  }
  return std::log(tails_[0]);
}

std::vector<int> NearWalks::draw(Random& random) const {
  std::vector<int> stops;
  for (int at = 0; true; stops.push_back(nodes_[at].city)) {
    const auto legs = legs_from(nodes_[at]);
    double left = nodes_[at].home_weight;
    for (const Leg leg : legs) left += leg.weight * tails_[leg.to];
    left *= random.share();
    const auto drawn = std::ranges::find_if(
        legs, [&](Leg leg) { return (left -= leg.weight * tails_[leg.to]) <= 0; });
    if (drawn == legs.end()) return stops;
    at = drawn->to;
  }
}

}  // namespace lexitour::bounds::ng_routes
