// From any vertex to the junctions, through which every path leaves its twig.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/end.hpp"
#include "core/src/index/section.hpp"

namespace keyportal::index {

class Twigs {
 public:
  /// Throws OracleFileError unless every query stays inside the section.
  Twigs(const Section& section, const TwigsHeader& header, std::uint32_t vertices, bool directed);

  [[nodiscard]] std::uint32_t vertex_count() const { return vertex_count_; }
  [[nodiscard]] std::uint32_t junction_count() const { return junction_count_; }
  [[nodiscard]] std::uint64_t directions() const { return directions_; }
  [[nodiscard]] const Code& code() const { return code_; }
  [[nodiscard]] bool empty() const { return ranks_.empty(); }
  [[nodiscard]] Rank rank(std::uint32_t vertex) const {
    return empty() ? Rank{vertex, true} : rank_of(ranks_.data(), vertex);
  }

  /// These two ask for what `direct` reads, in two steps.
  void prefetch_vertex(std::uint32_t vertex) const { __builtin_prefetch(in_twig(rank(vertex))); }
  void prefetch_entries(std::uint32_t vertex, Direction direction) const {
    if (const TwigVertex* own = in_twig(rank(vertex)))
      __builtin_prefetch(entries_[direction] + own->own_entries() * entry_bytes_);
  }

  /// These two need the exits.
  void prefetch(Rank rank) const {
    __builtin_prefetch(vertices_ + (rank.junction ? 0 : rank.number));
    __builtin_prefetch(exits_ + (rank.junction ? 0 : rank.number));
  }
  /// Its exits are junctions. It has no offsets yet, and asks for the entries that hold them.
  [[nodiscard]] End end(Rank rank, Direction direction) const {
    if (rank.junction) return End::at(rank.number);
    const TwigVertex& vertex = vertices_[rank.number];
    __builtin_prefetch(entries_[direction] + vertex.own_entries() * entry_bytes_);
    return {exits_[rank.number], {}, vertex.exit_count()};
  }

  [[nodiscard]] End with_offsets(End end, Rank rank, Direction direction) const {
    for (std::uint32_t exit = 0; !rank.junction && exit < end.count; ++exit)
      end.offsets[exit] = entry(vertices_[rank.number].own_entries() + exit, direction);
    return end;
  }

  /// The path that stays inside one twig, or infinity. It passes the centroid of the smallest part
  /// that holds both ends.
  [[nodiscard]] double direct(const TwigVertex* u, const TwigVertex* v) const {
    if (u == nullptr || v == nullptr || u->first_entry != v->first_entry) return infinity;
    const std::uint32_t shared = u->centroids() & v->centroids();
    const auto to_centroid = [&](const TwigVertex& from, Direction direction) {
      if (from.centroids() == shared) return 0.0;
      return entry(from.own_entries() + from.exit_count() + count_bits(shared) - 1, direction);
    };
    return to_centroid(*u, forward) + to_centroid(*v, backward);
  }
  [[nodiscard]] double direct(std::uint32_t u, std::uint32_t v) const;

  /// Null for a junction.
  [[nodiscard]] const TwigVertex* in_twig(Rank rank) const {
    return rank.junction ? nullptr : vertices_ + rank.number;
  }

 private:
  [[nodiscard]] double entry(std::uint64_t number, Direction direction) const {
    const std::byte* at = entries_[direction] + number * entry_bytes_;
    if (entry_bytes_ == 2) return code_.distance(code_.raw(load<std::uint16_t>(at)));
    return entry_bytes_ == 4 ? whole_distance(load<std::uint32_t>(at)) : load<double>(at);
  }

  std::span<const JunctionRanks> ranks_;
  const TwigVertex* vertices_ = nullptr;
  const Exits* exits_ = nullptr;
  std::array<const std::byte*, 2> entries_;
  std::uint64_t entry_bytes_ = 0;
  Code code_;
  std::uint32_t vertex_count_;
  std::uint32_t junction_count_;
  std::uint32_t directions_;
};

}  // namespace keyportal::index
