// The nodes, ways and relations of an OpenStreetMap file, from either of its encodings.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/formats/highways.hpp"
#include "core/src/read/text/input.hpp"

namespace keyportal::read {

/// A node of a way, which may carry its position.
struct OsmStop {
  std::int64_t node = 0;
  std::optional<Point> position{};
};

struct OsmObject {
  enum class Type : std::uint8_t { node, way, relation };

  struct Member {
    Type type;
    std::int64_t id;
    std::string role;
  };

  Type type = Type::node;
  std::int64_t id = 0;
  /// Higher for a later state of the object; 0 where the file does not say.
  std::uint64_t version = 0;
  bool deleted = false;
  TagLookup tag{};
  /// Of a node.
  std::optional<Point> position{};
  /// Of a node whose position is not on the globe: its line, or 0.
  std::optional<std::uint64_t> misplaced{};
  /// Of a way. They are listed only on demand, as most ways are buildings.
  std::function<std::span<const OsmStop>()> stops{};
  /// Of a relation, in the same way.
  std::function<std::vector<Member>()> members{};
};

/// Reads one piece of a file that is in memory, on any thread, and hands over its objects in order.
using OsmPiece = std::function<void(const std::function<void(const OsmObject&)>& take)>;

inline constexpr const char* osm_history =
    "this file holds history or changes, not one state of the map";

/// `input` names the file in errors.
std::vector<OsmPiece> osm_pbf_pieces(std::string_view bytes, const Input& input);
/// The text is UTF-8, whatever it declares. It is cut where an object seems to start, so an error
/// of one of several pieces may be the cut's, and has no true line.
std::vector<OsmPiece> osm_xml_pieces(std::string_view text, const Input& input,
                                     std::size_t bytes_a_piece);

}  // namespace keyportal::read
