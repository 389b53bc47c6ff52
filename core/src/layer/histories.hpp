// What a route must remember to keep off the banned paths: the longest end of it that starts one.
// It is Aho and Corasick's automaton, with legs for letters.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace keyportal::layer {

/// The histories of a leg are numbered. In history 0, nothing before the leg itself matters.
class Histories {
 public:
  /// Each path is a list of legs.
  explicit Histories(const std::vector<std::vector<std::uint32_t>>& banned_paths);

  [[nodiscard]] std::uint32_t count(std::uint32_t leg) const;

  /// The history in the `next` leg; empty where that would complete a banned path.
  [[nodiscard]] std::optional<std::uint32_t> after(std::uint32_t leg, std::uint32_t history,
                                                   std::uint32_t next) const;

 private:
  /// The first legs of some banned paths. Prefix 0 has none.
  struct Prefix {
    std::uint32_t last_leg = 0;
    /// The longest other prefix that this one ends in.
    std::uint32_t fallback = 0;
    std::uint32_t history = 0;
    bool banned = false;
  };

  [[nodiscard]] std::uint32_t extended(std::uint32_t prefix, std::uint32_t leg) const;

  std::vector<Prefix> prefixes_{1};
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> longer_;
  /// The prefix of each history, for the legs of banned paths.
  std::map<std::uint32_t, std::vector<std::uint32_t>> of_leg_;
};

}  // namespace keyportal::layer
