// The layered graph on which the Lagrangian proof works. It has one layer for each position in a
// route, as in Picard and Queyranne (1978), "The time-dependent traveling salesman problem and its
// application to the tardiness problem in one-machine scheduling". An arc is a leg in one layer.
//
// A route with s stops leaves the depot in layer 0, leaves its t-th stop in layer t, and returns to
// the depot in layer s. Salesmen with the same costs and limits form a vehicle type. Each type has
// one stack of layers, so one shortest-path pass serves all of its vehicles.
#pragma once

#include <bit>
#include <optional>
#include <vector>

#include "lagrangian/bits.hpp"
#include "model/instance.hpp"

namespace lexitour::lagrangian {

struct VehicleType {
  int salesman;  // any one salesman of this type
  int size;
  int most;  // the most stops that any of them may make
  int first_layer;
  int first_matrix;
};

struct Vehicle {
  int salesman;
  int type;
  int least;
  int most;
  bool same_as_previous;  // it can swap routes with the previous vehicle in every plan
};

struct Graph {
  static constexpr int kMostCities = kMostWords * kWordBits;
  static constexpr double kMostArcs = 1 << 23;
  static constexpr int kLanes = 16;

  static int stride_for(int cities) { return (cities + kLanes - 1) / kLanes * kLanes; }
  static int words_for(int cities) {
    return static_cast<int>(std::bit_ceil((cities + kWordBits - 1) / kWordBits));
  }

  // Returns the graph, unless it is too large for memory or for passes of a useful speed.
  static std::optional<Graph> if_small_enough(const Instance& problem);

  explicit Graph(const Instance& problem);

  // The index of the matrix that holds the Lagrangian costs of a layer. A matrix has cities x
  // stride cells. A type has one for each layer if costs are by leg, and otherwise just one.
  [[nodiscard]] int matrix_of(const VehicleType& type, int leg) const {
    return type.first_matrix + (by_leg ? leg : 0);
  }
  [[nodiscard]] bool is_dummy(int type) const {
    return vehicle_types[type].salesman == instance->dummy;
  }
  [[nodiscard]] int cell(int from, int to) const { return from * stride + to; }
  [[nodiscard]] int matrix_size() const { return cities * stride; }

  const Instance* instance;
  int cities;
  int stride;  // the number of cities, rounded up to whole SIMD vectors
  int words;   // the 64-bit words in a set of cities; a power of two
  bool by_leg;
  bool symmetric;   // a leg and its reverse cost about the same
  bool reversible;  // every route costs what its reverse does
  int layers = 0;
  int matrices = 0;
  // For each city, the first city that is interchangeable with it in every plan.
  std::vector<int> orbit_of;
  std::vector<VehicleType> vehicle_types;
  std::vector<Vehicle> vehicles;  // the salesmen, sorted so that identical ones are adjacent
};

}  // namespace lexitour::lagrangian
