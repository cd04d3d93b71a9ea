#include "heuristic/regions/regions.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr int kStopsSampled = 8;

struct Member {
  double side;
  int salesman;
};

// Sorts the routes by how much nearer they are to one random stop than to another, and halves them.
void bisect(const Instance& instance, const Routes& routes, std::span<Member> members,
            std::span<Region> regions, Random& random) {
  if (regions.size() == 1 || members.size() < 2) {
    for (const Member& member : members) regions.front().push_back(member.salesman);
    return;
  }
  const auto some_stop = [&] {
    const auto& route = routes[members[random.below(static_cast<int>(members.size()))].salesman];
    return route[random.below(static_cast<int>(route.size()))];
  };
  const auto away = [&](int pivot, int city) {
    const Cost cost = pivot == city ? 0 : instance.leg(0, pivot, city);
    return static_cast<double>(std::min(cost, instance.dearest));
  };
  const int one = some_stop();
  const int other = some_stop();
  std::int64_t stops = 0;
  for (Member& member : members) {
    const std::vector<int>& route = routes[member.salesman];
    stops += std::ssize(route);
    member.side = 0;
    for (int sample = 0; sample < kStopsSampled; ++sample) {
      const int city = route[sample * route.size() / kStopsSampled];
      member.side += away(one, city) - away(other, city);
    }
  }
  std::ranges::sort(members, {},
                    [](const Member& member) { return std::pair(member.side, member.salesman); });
  const auto half = std::ssize(regions) / 2;
  std::size_t taken = 0;
  for (auto wanted = stops * half / std::ssize(regions);
       wanted > 0 && taken + 1 < members.size();) {
    wanted -= std::ssize(routes[members[taken++].salesman]);
  }
  bisect(instance, routes, members.first(taken), regions.first(half), random);
  bisect(instance, routes, members.subspan(taken), regions.subspan(half), random);
}

}  // namespace

std::vector<Region> split_into_regions(const Instance& instance, const Routes& routes, int count,
                                       Random& random) {
  std::vector<Region> regions(count);
  std::vector<Member> members;
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    if (routes[salesman].empty()) {
      regions[random.below(count)].push_back(salesman);
    } else {
      members.push_back({0, salesman});
    }
  }
  bisect(instance, routes, members, regions, random);
  return regions;
}

}  // namespace lexitour::heuristic
