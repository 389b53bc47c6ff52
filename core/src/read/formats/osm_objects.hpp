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
  bool has_tags = false;
  TagLookup tag{};
  /// Of a node.
  std::optional<Point> position{};
  /// Of a way. They are listed only on demand, as most ways are buildings.
  std::function<std::span<const OsmStop>()> stops{};
  /// Of a relation, in the same way.
  std::function<std::vector<Member>()> members{};
};

/// One pass over a file that is in memory.
struct OsmPass {
  /// Names the file in errors.
  const Input& input;
  /// Otherwise it takes the ways and the relations.
  bool of_nodes;
  std::function<bool(std::int64_t id)> wants_node;
  std::function<void(const OsmObject&)> take;
  /// Called now and then.
  std::function<void()> report;
};

inline constexpr const char* osm_history =
    "this file holds history or changes, not one state of the map";

void read_osm_pbf(std::string_view bytes, const OsmPass& pass);
/// The text is UTF-8, whatever it declares.
void read_osm_xml(std::string_view text, const OsmPass& pass);

}  // namespace keyportal::read
