// OpenStreetMap PBF and XML, through libosmium, which only this file includes.
//
// One pass collects the highways and a second the positions of their nodes, so nothing depends on
// the order of the file and no memory goes to the nodes of buildings.
#include <keyportal/errors.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>
#include <osmium/thread/pool.hpp>

#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/street_map.hpp"

namespace keyportal::read {
namespace {

TagLookup tags_of(const osmium::OSMObject& object) {
  return [&object](const char* key) {
    return std::string_view(object.tags().get_value_by_key(key, ""));
  };
}

std::optional<Point> position_at(const osmium::Location& location) {
  if (!location.valid()) return std::nullopt;
  return Point{location.lon(), location.lat(), 0};
}

class OsmReader {
 public:
  explicit OsmReader(Draft& draft)
      : draft_(draft),
        map_(draft),
        pbf_(is_pbf(draft.input.peek(head_bytes))),
        bytes_(draft.input.rest(pbf_ ? std::nullopt : std::optional('>'))) {}

  void read() {
    if (!pbf_) blank_out_declaration();
    read_all(osmium::osm_entity_bits::way | osmium::osm_entity_bits::relation);
    const std::string remark = pbf_ ? "" : failed_download();
    if (map_.empty())
      draft_.input.fail("the graph is empty: {}",
                        remark.empty() ? "the file has no highway that passes the filter" : remark);
    read_all(osmium::osm_entity_bits::node);
    map_.finish();
    if (!remark.empty()) draft_.note("Warning: {}.", remark);
  }

 private:
  /// Overpass ends in a remark, and in valid XML, when it runs out of time or memory.
  [[nodiscard]] std::string failed_download() const {
    constexpr std::string_view tag = "<remark>";
    const std::size_t at = bytes_.rfind(tag);
    if (at == std::string::npos) return "";
    const std::string_view rest = std::string_view(bytes_).substr(at + tag.size());
    const std::string_view remark = trim(rest.substr(0, rest.find('<')));
    return contains(lower(remark), "error")
               ? "the download is partial, since the server says " + shown(remark)
               : "";
  }

  /// The text is UTF-8 by now, whatever encoding it declares.
  void blank_out_declaration() {
    const std::size_t begin = bytes_.find('<');
    const std::size_t end = bytes_.find("?>");
    if (end == std::string::npos || begin > end || bytes_.compare(begin, 5, "<?xml") != 0) return;
    for (char& c : std::span(bytes_).subspan(begin, end + 2 - begin)) c = is_blank(c) ? c : ' ';
  }

  /// A pool of our own keeps libosmium from starting its global one.
  void read_all(osmium::osm_entity_bits::type kind) try {
    osmium::thread::Pool pool(1);
    osmium::io::Reader reader(osmium::io::File(bytes_.data(), bytes_.size(), pbf_ ? "pbf" : "xml"),
                              kind, pool);
    if (reader.header().has_multiple_object_versions())
      draft_.input.fail("this file holds history or changes, not one state of the map");
    while (const osmium::memory::Buffer buffer = reader.read()) {
      for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) {
        if (object.visible()) add(object);
      }
      report(kind == osmium::osm_entity_bits::node);
    }
    reader.close();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const osmium::xml_error& error) {
    draft_.input.fail_at(
        error.line,
        is_utf8(bytes_)
            ? "the XML is broken or cut short: " + error.error_string
            : "the text is not UTF-8; name the file's code page, as in --encoding windows-1252");
  } catch (const std::exception& error) {
    for (const std::string_view packing : {"lz4", "lzma", "zstd"}) {
      if (contains(error.what(), std::string(packing) + " blobs not"))
        draft_.input.fail(
            "its blocks have {} compression, which is not read; convert it with: osmium cat FILE "
            "-o zlib.osm.pbf",
            packing);
    }
    draft_.input.fail("the OpenStreetMap data is damaged or cut short: {}", error.what());
  }

  /// The file is in memory by now. How many ways it has is not known before they are read.
  void report(bool nodes) const {
    if (draft_.options.progress)
      draft_.options.progress(nodes ? "the nodes" : "the ways", nodes ? map_.share_located() : 0);
  }

  void add(const osmium::OSMObject& object) {
    if (object.type() == osmium::item_type::relation) map_.add_relation(tags_of(object));
    if (object.type() == osmium::item_type::way && map_.add_way(tags_of(object))) {
      for (const osmium::NodeRef& node : static_cast<const osmium::Way&>(object).nodes())
        map_.add_stop(node.ref(), position_at(node.location()));
    }
    if (object.type() != osmium::item_type::node || !map_.uses(object.id())) return;
    const auto position = position_at(static_cast<const osmium::Node&>(object).location());
    if (!position) draft_.input.fail("node {} has no position on the globe", object.id());
    map_.add_node(object.id(), *position, tags_of(object));
  }

  Draft& draft_;
  StreetMap map_;
  bool pbf_;
  std::string bytes_;
};

}  // namespace

void read_osm(Draft& draft) { OsmReader(draft).read(); }

}  // namespace keyportal::read
