// Which salesmen may stop at which cities.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/cost.hpp"

namespace lexitour {

class Territories {
 public:
  Territories() = default;
  // `of_city` gives each city's place in `holders`, which lists the salesmen who may stop there.
  Territories(std::vector<int> of_city, std::vector<std::vector<int>> holders, int salesmen);

  [[nodiscard]] bool in_use() const { return !of_city_.empty(); }
  void validate(int cities, int salesmen) const;

  // In rising order.
  [[nodiscard]] const std::vector<int>& holders(int city) const { return holders_[of_city_[city]]; }
  [[nodiscard]] bool allows(int salesman, int city) const {
    if (!in_use() || city == kDepot) return true;
    if (bits_.empty()) [[unlikely]] {
      return std::ranges::binary_search(holders(city), salesman);
    }
    const auto bit = static_cast<unsigned>(salesman);
    return (bits_[of_city_[city] * words_in_row_ + bit / 64] >> bit % 64 & 1) != 0;
  }
  // For each salesman, the numbers of the territories that he holds.
  [[nodiscard]] std::vector<std::vector<int>> held() const;

 private:
  std::vector<int> of_city_;
  std::vector<std::vector<int>> holders_;
  int salesmen_ = 0;
  std::size_t words_in_row_ = 0;
  std::vector<std::uint64_t> bits_;  // a row for each territory, unless that takes much memory
};

}  // namespace lexitour
