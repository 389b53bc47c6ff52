// OpenStreetMap PBF, through libosmium, which only this file includes. Its own reader would
// bring its own threads, so only its decoder of single blocks is used.
#include <keyportal/errors.hpp>
#include <osmium/io/detail/pbf_decoder.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/way.hpp>
#include <protozero/pbf_reader.hpp>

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

using Take = std::function<void(const OsmObject&)>;

/// `own` and `stops` lend their memory from object to object.
void hand_over(const osmium::OSMObject& object, const Take& take, OsmObject& own,
               std::vector<OsmStop>& stops) {
  own.type = type_of(object.type());
  own.id = object.id();
  own.version = object.version();
  own.deleted = !object.visible();
  own.tag.all.clear();
  for (const osmium::Tag& tag : object.tags()) own.tag.all.emplace_back(tag.key(), tag.value());
  if (object.type() == osmium::item_type::node) {
    own.position = position_at(static_cast<const osmium::Node&>(object).location());
    own.misplaced = own.position || own.deleted ? std::nullopt : std::optional(0);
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
  take(own);
}

void read_block(std::string_view blob, const Take& take) {
  osmium::memory::Buffer last = osmium::io::detail::PBFDataBlobDecoder(
      std::string(blob), osmium::osm_entity_bits::nwr, osmium::io::read_meta::yes)();
  OsmObject own;
  std::vector<OsmStop> stops;
  const auto hand_over_all = [&](const osmium::memory::Buffer& buffer) {
    for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>())
      hand_over(object, take, own, stops);
  };
  while (last.has_nested_buffers()) hand_over_all(*last.get_last_nested());
  hand_over_all(last);
}

/// Takes a block off the front: the size of its header, that header, and the blob.
std::string_view next_blob(std::string_view& rest, std::string_view wanted_type) {
  const auto take = [&](std::size_t count) {
    if (count > rest.size()) throw osmium::pbf_error("unexpected EOF");
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  };
  std::size_t size = 0;
  for (const char byte : take(4)) size = size << 8 | static_cast<unsigned char>(byte);
  protozero::pbf_reader header(take(size).data(), size);
  std::string type;
  for (size = 0; header.next();) {
    if (header.tag_and_type() ==
        protozero::tag_and_type(1, protozero::pbf_wire_type::length_delimited)) {
      type = header.get_string();
    } else if (header.tag_and_type() ==
               protozero::tag_and_type(3, protozero::pbf_wire_type::varint)) {
      size = header.get_uint32();
    } else {
      header.skip();
    }
  }
  if (type != wanted_type || size == 0) throw osmium::pbf_error("a block has a bad header");
  return take(size);
}

template <class Step>
void with_own_errors(const Input& input, const Step& step) try {
  step();
} catch (const Error&) {
  throw;
} catch (const std::bad_alloc&) {
  throw;
} catch (const std::exception& error) {
  for (const std::string_view packing : {"lz4", "lzma", "zstd"}) {
    if (contains(error.what(), std::string(packing) + " blobs not"))
      input.fail(
          "its blocks have {} compression, which is not read; convert it with: osmium cat FILE "
          "-o zlib.osm.pbf",
          packing);
  }
  input.fail("the OpenStreetMap data is damaged or cut short: {}", error.what());
}

}  // namespace

std::vector<OsmPiece> osm_pbf_pieces(std::string_view bytes, const Input& input) {
  std::vector<OsmPiece> pieces;
  with_own_errors(input, [&] {
    const std::string header(next_blob(bytes, "OSMHeader"));
    if (osmium::io::detail::decode_header(header).has_multiple_object_versions())
      input.fail("{}", osm_history);
    while (!bytes.empty()) {
      pieces.emplace_back([&input, blob = next_blob(bytes, "OSMData")](const Take& take) {
        with_own_errors(input, [&] { read_block(blob, take); });
      });
    }
  });
  return pieces;
}

}  // namespace keyportal::read
