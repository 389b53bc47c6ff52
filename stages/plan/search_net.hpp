// The net of choose_portals where there are no shortcuts. A search from each portal marks the
// vertices of its node that it serves, those of the nodes below among them.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "stages/customise/searches.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {

class SearchNet {
 public:
  struct Source {
    const Shape& shape;
    const Network& network;
    double radius;
    double reach;
    /// For each position: infinity, except after a search; and the column that serves it, or
    /// `none`.
    std::span<double> distances;
    std::span<std::uint32_t> columns;
  };

  SearchNet(const Source& source, std::uint32_t index, const SearchNet* /*parent*/,
            Workspace& workspace)
      : source_(source),
        node_(source.shape.node(index)),
        boundary_(source.shape.fronts[index].boundary_size),
        reached_(workspace.take<std::uint32_t>(node_.size()).data()) {}

  [[nodiscard]] double radius() const { return source_.radius; }
  [[nodiscard]] bool serves(std::uint32_t place) const { return column(place) != none; }
  [[nodiscard]] std::uint32_t column(std::uint32_t place) const {
    return source_.columns[position(place)];
  }

  /// A walk from one end of the separator, always on to the nearest vertex left.
  std::span<const std::uint32_t> ordered_separator(Workspace& workspace) {
    const auto order = workspace.take<std::uint32_t>(node_.separator_size());
    std::iota(order.begin(), order.end(), boundary_);
    if (order.size() <= block_entries) return order;
    std::uint32_t next = 0;
    std::uint32_t left = order.size();
    search(node_.begin, HUGE_VAL, [&](std::uint32_t v) {
      if (v < node_.separator_end) next = v - node_.begin;
      return v >= node_.separator_end || --left > 0;
    });
    std::vector<bool> taken(order.size());
    // Around a hub each step could search the whole node, so the steps share a few searches' work.
    std::int64_t allowance = 4 * std::int64_t{node_.size()};
    std::uint32_t first_left = 0;
    for (std::uint32_t& at : order) {
      while (taken[first_left]) ++first_left;
      const std::uint32_t here = next == none ? first_left : next;
      taken[here] = true;
      at = boundary_ + here;
      next = none;
      search(node_.begin + here, source_.reach, [&](std::uint32_t v) {
        if (v < node_.separator_end && !taken[v - node_.begin]) next = v - node_.begin;
        return next == none && --allowance > 0;
      });
    }
    forget();
    return order;
  }

  auto ball(std::uint32_t centre) {
    search(position(centre), radius(), [](std::uint32_t /*v*/) { return true; });
    centre_ = centre;
    return [this](std::uint32_t place) { return source_.distances[position(place)] < HUGE_VAL; };
  }

  void add(std::uint32_t place, std::uint32_t column) {
    if (centre_ != place) ball(place);
    for (const std::uint32_t v : std::span(reached_, count_)) source_.columns[v] = column;
    forget();
  }

 private:
  [[nodiscard]] std::uint32_t position(std::uint32_t place) const {
    return node_.begin + place - boundary_;
  }

  void forget() {
    for (; count_ > 0; --count_) source_.distances[reached_[count_ - 1]] = HUGE_VAL;
    centre_ = none;
  }

  /// Inside the node, until go_on(settled vertex) is false.
  template <class GoOn>
  void search(std::uint32_t from, double bound, const GoOn& go_on) {
    forget();
    Dijkstra<double> dijkstra(source_.distances.data(), bound);
    dijkstra.offer(reached_[count_++] = from, 0);
    dijkstra.run([&](std::uint32_t v, const auto& relax) {
      if (!go_on(v)) return false;
      visit_arcs_into<double>(source_.network, v, node_, [&](std::uint32_t head, double length) {
        const bool fresh = source_.distances[head] == HUGE_VAL;
        if (relax(head, length) && fresh) reached_[count_++] = head;
      });
      return true;
    });
  }

  const Source& source_;
  const Node& node_;
  std::uint32_t boundary_;
  /// The vertices that the last search gave a distance, and its centre if it was a ball's.
  std::uint32_t* reached_;
  std::size_t count_ = 0;
  std::uint32_t centre_ = none;
};

}  // namespace keyportal::stages
