#pragma once

#include <span>

#include "tsslab/algorithms/anneal/neighbourhoods.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {

// What the vertices pay. One that lacks the share x > 0 of its need pays
// charge + (1 - charge) (1 + bend) x / (1 + bend x), times its cost. One that is left out pays by its value.
struct Prices {
  float temperature;
  float charge;
  float bend;
  double quota;     // the value that should be in the order, in mean values; if that is all, none can be left out
  float absence;    // the price of being left out, with the quota just met
  float stiffness;  // its rise for each vertex short of the quota
  float unit = 1;   // the cost that the temperature and the price of absence are measured in

  void state(auto& codec) { codec(temperature, charge, bend, quota, absence, stiffness, unit); }
};

// The annealer's state: a time for each vertex, or the mark that it is left out. A vertex lacks what its earlier
// in-neighbours leave of its need.
class ActivationOrder {
 public:
  // A time and a neighbour's index share a sort key.
  static constexpr int kIndexBits = 8;
  static constexpr std::int32_t kLeftOut = (1 << (31 - kIndexBits)) - 1;

  struct Place {
    std::int32_t time;
    std::int32_t lack;
  };
  // What the kernel of move() changes.
  struct State {
    std::vector<Place> places;
    Vertex present;
    double value = 0;                         // of those present
    std::vector<std::int32_t> integers = {};  // working memory
    std::vector<float> reals = {};
  };

  // Vertices that are not in `order` are left out.
  ActivationOrder(const Neighbourhoods& graph, std::span<const Vertex> order);

  // Draws a new time for each vertex from `first` to before `last`, by the Boltzmann weights of its possible places.
  void move(Vertex first, Vertex last, const Prices& prices, Random& random);
  // Spreads the times evenly in their present order, since moves crowd them together. Returns that order.
  VertexSet respace();
  // Puts off each vertex that lacks something until no other can go on. None lacks more for it, and many lack less,
  // by changes that reach too far for single moves. Returns those that still lack something, in their order.
  VertexSet settle();

  Vertex present() const { return state_.present; }
  double value() const { return state_.value; }
  bool left_out(Vertex v) const { return state_.places[v].time == kLeftOut; }
  std::int32_t time(Vertex v) const { return state_.places[v].time; }
  std::int32_t lack(Vertex v) const { return state_.places[v].lack; }
  void state(auto& codec) {
    for (auto& place : state_.places) codec(place.time, place.lack);
    codec(state_.present, state_.value);
  }

 private:
  void space_evenly(std::span<const Vertex> order);

  const Neighbourhoods& graph_;
  State state_;
};

}  // namespace tsslab
