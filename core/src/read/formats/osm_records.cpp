#include "core/src/read/formats/osm_records.hpp"

namespace keyportal::read {

OsmRecords::OsmRecords(const OsmPiece& piece, const ReadOptions& options) {
  piece([&](const OsmObject& object) {
    if (object.type == OsmObject::Type::node) return add_node(object, options);
    // Overpass repeats an object without its tags and version, which says nothing new.
    if (object.tag.all.empty() && !object.deleted && object.version == 0) return;
    if (object.type == OsmObject::Type::way) return add_way(object, options);
    restrictions.push_back(read_restriction(object, options.highways));
  });
}

void OsmRecords::add_way(const OsmObject& way, const ReadOptions& options) {
  Way& own =
      ways.emplace_back(Way{way.id, way.version, stops.size(), stops.size(),
                            way.deleted ? Passage() : passage_along(way.tag, options.highways)});
  if (own.passage == neither_way) return;
  const std::span<const OsmStop> along = way.stops();
  stops.insert(stops.end(), along.begin(), along.end());
  own.end = stops.size();
  own.kind = kind_of_way(way.tag);
  if (options.cost == Cost::time)
    own.pace = pace_along(way.tag, options.highways, options.maxspeed_factor);
  if (options.turns) own.local = destination_only(way.tag, options.highways);
}

void OsmRecords::add_node(const OsmObject& node, const ReadOptions& options) {
  if (node.misplaced) misplaced.emplace_back(node.id, *node.misplaced);
  const bool has_tags = !node.tag.all.empty();
  Node own{.id = node.id,
           .position = {},
           .version = static_cast<std::uint32_t>(std::min<std::uint64_t>(node.version, UINT32_MAX)),
           .delay = {},
           .located = node.position.has_value(),
           .deleted = node.deleted,
           .has_tags = has_tags,
           .barrier = has_tags && is_barrier(node.tag, options.highways)};
  for (std::size_t axis = 0; node.position && axis < 2; ++axis)
    own.position[axis] = std::lrint((*node.position)[axis] * units_a_degree);
  if (has_tags && options.turns && options.cost == Cost::time)
    std::ranges::copy(delay_at(node.tag, options.highways), own.delay.begin());
  nodes.push_back(own);
}

}  // namespace keyportal::read
