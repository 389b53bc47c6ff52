// The exits of sites, as an oracle's index takes them.
//
// Under turns it matters along which arc a route comes to a crossing. A source on a street then has
// the node at the end of its leg for an exit, and a target all nodes from which its leg is entered.
#pragma once

#include "core/src/layer/layer.hpp"
#include "core/src/questions/site.hpp"

namespace keyportal {

class ExitList {
 public:
  /// The sites must outlive it.
  ExitList(const Oracle& oracle, std::span<const Site> sites, index::Direction direction);

  /// The exits of a site have the numbers from first(site) up to first(site + 1).
  [[nodiscard]] std::size_t first(std::size_t site) const { return first_[site]; }
  /// Vertices, or the ends of a layer.
  [[nodiscard]] std::span<const Vertex> ends() const { return ends_; }
  /// Packed with its metres, where the oracle keeps those.
  [[nodiscard]] double offset(std::size_t exit) const { return offsets_[exit]; }
  /// As Site::side_of.
  [[nodiscard]] std::uint32_t side_of(std::size_t exit) const { return sides_[exit]; }

  /// Site::direct, packed in the same way.
  [[nodiscard]] double direct(std::size_t source, const Site& target) const {
    const Site::Part part = sites_[source].direct(target);
    return part.length < HUGE_VAL ? packed(sites_[source], part) : HUGE_VAL;
  }
  [[nodiscard]] const layer::MetresCode& code() const { return code_; }

 private:
  [[nodiscard]] double packed(const Site& site, Site::Part part) const;
  void add(Vertex end, double offset, std::uint32_t side);
  void add_at_crossing(const Site& site, std::uint32_t exit, index::Direction direction);

  const Graph& graph_;
  const layer::Layer* layer_;
  layer::MetresCode code_;
  std::span<const Site> sites_;
  std::vector<std::size_t> first_{0};
  std::vector<Vertex> ends_;
  std::vector<double> offsets_;
  std::vector<std::uint8_t> sides_;
  std::vector<layer::Move> moves_;
};

}  // namespace keyportal
