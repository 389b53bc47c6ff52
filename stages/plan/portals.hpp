// The one rule for choosing portals (Lemma 3), and its view of a front's shortcuts.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "stages/customise/customisation.hpp"
#include "stages/support/kernels/nearest.hpp"

namespace keyportal::stages {

/// Chooses portals along a separator until each of its vertices is within the radius of one. Writes
/// their places to `out`, and returns their count. With a radius of 0 every vertex is a portal.
///
/// A net knows the portals so far, an ancestor's among them: serves(place) says whether one is
/// within the radius, and add(place, column) makes one more. ball(place) returns the test whether
/// another place is within the radius of that one, which holds until the next ball or add.
template <class Net>
std::uint32_t choose_portals(std::span<const std::uint32_t> order, std::uint32_t first_column,
                             Net& net, std::uint32_t* out) {
  if (net.radius() == 0) return std::copy(order.begin(), order.end(), out) - out;
  std::uint32_t count = 0;
  for (auto first = order.begin(); first != order.end(); ++first) {
    while (!net.serves(*first)) {
      // The next portal goes as far along the separator as it can and still serve this vertex.
      auto last = std::find_if_not(first + 1, order.end(), net.ball(*first)) - 1;
      while (net.serves(*last)) --last;
      net.add(out[count] = *last, first_column + count);
      ++count;
    }
  }
  return count;
}

/// The net of a node, from its shortcuts. It keeps the nearest portal of each place of the front. A
/// distance here is half a round trip, which obeys the triangle inequality in a directed graph too.
template <class Lane>
class ShortcutNet {
 public:
  struct Source {
    const Shape& shape;
    const Customisation& customisation;
    const FrontRows<Lane>& shortcuts;
    double radius;
  };

  /// Without a parent it starts with no portals, and keeps those of its separator's vertices alone.
  ShortcutNet(const Source& source, std::uint32_t index, const ShortcutNet* parent,
              Workspace& workspace)
      : source_(source), front_(source.shape.fronts[index]) {
    if (radius() == 0) return;
    nearest_ = no_sources<Lane>(workspace, front_.size);
    if (source.shortcuts.directed()) trips_ = take_rows<Lane>(workspace, 1, front_.size).data;
    if (parent == nullptr) {
      first_kept_ = front_.first_with_row / block_entries * block_entries;
      return;
    }
    const auto places = source.shape.places_in_parent(index);
    for (std::size_t i = 0; i < places.size(); ++i) {
      nearest_.distance[i] = parent->nearest_.distance[places[i]];
      nearest_.source[i] = parent->nearest_.source[places[i]];
    }
    for (std::uint32_t place = places.size(); place < front_.size; ++place)
      kernels_.pull(nearest_.from(place), row(place), 1, nearest_, places.size());
  }

  [[nodiscard]] double radius() const { return source_.radius; }
  [[nodiscard]] auto ordered_separator(Workspace& /*workspace*/) const {
    return source_.customisation.ordered_separator(front_);
  }
  [[nodiscard]] bool serves(std::uint32_t place) const {
    return nearest_.distance[place] <= radius();
  }
  /// Of a portal that serves the place.
  [[nodiscard]] std::uint32_t column(std::uint32_t place) const { return nearest_.source[place]; }

  [[nodiscard]] auto ball(std::uint32_t centre) const {
    return [from = row(centre), this](std::uint32_t place) { return from[0][place] <= radius(); };
  }

  void add(std::uint32_t place, std::uint32_t column) {
    std::array<Lane, 2> portal{0, static_cast<Lane>(column)};
    const Rows<Lane> from{row(place).data + first_kept_, padded(front_.size) - first_kept_};
    kernels_.push({&portal[0], &portal[1]}, from, 1, nearest_.from(first_kept_));
  }

 private:
  /// It holds until the next call.
  [[nodiscard]] Rows<Lane> row(std::uint32_t place) const {
    const std::size_t lanes = padded(front_.size);
    if (trips_ == nullptr) return {source_.shortcuts.from(front_, place), lanes};
    const auto trip = source_.shortcuts.round_trips(front_, place);
    for (std::size_t to = first_kept_; to < lanes; ++to) trips_[to] = trip(to) / 2;
    return {trips_, lanes};
  }

  const Source& source_;
  const Front& front_;
  const NearestKernels<Lane>& kernels_ = nearest_kernels<Lane>();
  Nearest<Lane> nearest_;
  std::size_t first_kept_ = 0;
  Lane* trips_ = nullptr;
};

}  // namespace keyportal::stages
