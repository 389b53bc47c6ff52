// OpenStreetMap PBF, through libosmium, which only this file includes.
#include <keyportal/errors.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/way.hpp>
#include <osmium/thread/pool.hpp>

#include "core/src/read/formats/osm_objects.hpp"

namespace keyportal::read {
namespace {

std::optional<Point> position_at(const osmium::Location& location) {
  if (!location.valid()) return std::nullopt;
  return Point{location.lon(), location.lat(), 0};
}

OsmObject::Type type_of(osmium::item_type type) {
  if (type == osmium::item_type::node) return OsmObject::Type::node;
  return type == osmium::item_type::way ? OsmObject::Type::way : OsmObject::Type::relation;
}

void hand_over(const osmium::OSMObject& object, const OsmPass& pass, std::vector<OsmStop>& stops) {
  OsmObject own{.type = type_of(object.type()),
                .id = object.id(),
                .version = object.version(),
                .deleted = !object.visible(),
                .has_tags = !object.tags().empty(),
                .tag = [&object](const char* key) {
                  return std::string_view(object.tags().get_value_by_key(key, ""));
                }};
  if (object.type() == osmium::item_type::node) {
    own.position = position_at(static_cast<const osmium::Node&>(object).location());
    if (!own.position && !own.deleted)
      pass.input.fail("node {} has no position on the globe", own.id);
  } else if (object.type() == osmium::item_type::way) {
    own.stops = [&] {
      stops.clear();
      for (const osmium::NodeRef& node : static_cast<const osmium::Way&>(object).nodes())
        stops.push_back({node.ref(), position_at(node.location())});
      return std::span<const OsmStop>(stops);
    };
  } else {
    own.members = [&object] {
      std::vector<OsmObject::Member> members;
      for (const auto& member : static_cast<const osmium::Relation&>(object).members())
        members.push_back({type_of(member.type()), member.ref(), member.role()});
      return members;
    };
  }
  pass.take(own);
}

}  // namespace

/// A pool of our own keeps libosmium from starting its global one.
void read_osm_pbf(std::string_view bytes, const OsmPass& pass) try {
  namespace kinds = osmium::osm_entity_bits;
  osmium::thread::Pool pool(1);
  osmium::io::Reader reader(osmium::io::File(bytes.data(), bytes.size(), "pbf"),
                            pass.of_nodes ? kinds::node : kinds::way | kinds::relation, pool);
  if (reader.header().has_multiple_object_versions()) pass.input.fail("{}", osm_history);
  std::vector<OsmStop> stops;
  while (const osmium::memory::Buffer buffer = reader.read()) {
    for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) {
      if (!pass.of_nodes || pass.wants_node(object.id())) hand_over(object, pass, stops);
    }
    pass.report();
  }
  reader.close();
} catch (const Error&) {
  throw;
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  for (const std::string_view packing : {"lz4", "lzma", "zstd"}) {
    if (contains(error.what(), std::string(packing) + " blobs not"))
      pass.input.fail(
          "its blocks have {} compression, which is not read; convert it with: osmium cat FILE "
          "-o zlib.osm.pbf",
          packing);
  }
  pass.input.fail("the OpenStreetMap data is damaged or cut short: {}", error.what());
}

}  // namespace keyportal::read
