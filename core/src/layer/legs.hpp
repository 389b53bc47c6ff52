// Where the turns of a graph matter, and the legs between those places.
#pragma once

#include "core/src/graph/incidence.hpp"
#include "core/src/graph/turn_rules.hpp"

namespace keyportal::layer {

enum class Kind : std::uint8_t {
  /// It does not matter how a route came here. Every turn is free, or else the vertex lies in a
  /// street between two such vertices, where turning round would gain nothing.
  plain,
  /// A route can only go straight on, for free.
  bend,
  /// Any other vertex.
  crossing,
};

/// A leg is the arcs from a vertex that is no bend to the next such vertex.
class Legs {
 public:
  struct Leg {
    std::uint32_t first_arc;
    std::uint32_t last_arc;
    std::uint8_t arcs;
    bool local;
  };

  /// Without rules, all vertices are plain.
  Legs(const Incidence& incidence, const TurnRules* rules, Loops& loops);

  [[nodiscard]] Kind kind(std::uint32_t vertex) const { return kinds_[vertex]; }
  /// In the order of their first arcs.
  [[nodiscard]] std::uint32_t count() const { return legs_.size(); }
  [[nodiscard]] const Leg& operator[](std::uint32_t leg) const { return legs_[leg]; }
  [[nodiscard]] std::uint32_t of_arc(std::uint32_t arc) const { return of_arc_[arc]; }

 private:
  Buffer<Kind> kinds_;
  Buffer<Leg> legs_;
  Buffer<std::uint32_t> of_arc_;
};

}  // namespace keyportal::layer
