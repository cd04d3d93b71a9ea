#include "model/territories.hpp"

#include <utility>

#include "model/require.hpp"

namespace lexitour {
namespace {

constexpr std::size_t kMostWords = 1 << 20;

}  // namespace

Territories::Territories(std::vector<int> of_city, std::vector<std::vector<int>> holders,
                         int salesmen)
    : of_city_(std::move(of_city)),
      holders_(std::move(holders)),
      salesmen_(salesmen),
      words_in_row_((salesmen + 63) / 64) {
  for (const int territory : of_city_) {
    require(0 <= territory && territory < std::ssize(holders_), "no such territory");
  }
  if (holders_.size() * words_in_row_ <= kMostWords) bits_.resize(holders_.size() * words_in_row_);
  for (std::size_t territory = 0; territory < holders_.size(); ++territory) {
    std::ranges::sort(holders_[territory]);
    for (const int salesman : holders_[territory]) {
      require(0 <= salesman && salesman < salesmen, "no such salesman");
      if (bits_.empty()) continue;
      bits_[territory * words_in_row_ + salesman / 64] |= std::uint64_t{1} << salesman % 64;
    }
  }
}

void Territories::validate(int cities, int salesmen) const {
  require(!in_use() || (std::ssize(of_city_) == cities && salesmen_ == salesmen),
          "the territories do not fit");
}

std::vector<std::vector<int>> Territories::held() const {
  std::vector<std::vector<int>> held(salesmen_);
  for (int territory = 0; territory < std::ssize(holders_); ++territory) {
    for (const int salesman : holders_[territory]) held[salesman].push_back(territory);
  }
  return held;
}

}  // namespace lexitour
