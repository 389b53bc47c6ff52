// OpenStreetMap PBF and XML, through libosmium, which only this file includes.
//
// One pass collects the highways and a second the positions of their nodes, so nothing depends on
// the order of the file and no memory goes to the nodes of buildings. An extract often cuts a way
// at its border; the way is split where a node is missing.
#include <keyportal/errors.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>
#include <osmium/thread/pool.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/highways.hpp"

namespace keyportal::read {
namespace {

class OsmReader {
 public:
  explicit OsmReader(Draft& draft)
      : draft_(draft),
        pbf_(is_pbf(draft.input.peek(head_bytes))),
        bytes_(draft.input.rest(pbf_ ? std::nullopt : std::optional('>'))) {}

  void read() {
    if (!pbf_) blank_out_declaration();
    for_each<osmium::Way>(osmium::osm_entity_bits::way,
                          [&](const osmium::Way& way) { add_way(way); });
    if (ways_.empty())
      draft_.input.fail("the graph is empty: the file has no highway that passes the filter");
    locations_.resize(nodes_.ids().size());
    for_each<osmium::Node>(osmium::osm_entity_bits::node,
                           [&](const osmium::Node& node) { add_node(node); });
    add_edges(number_vertices());
    draft_.note("Took {} ways; lengths are metres on the sphere.", ways_.size());
    const auto absent = std::count(locations_.begin(), locations_.end(), osmium::Location());
    if (absent > 0)
      draft_.note("Nodes that ways name but the file lacks, where the ways were split: {}.",
                  absent);
  }

 private:
  struct Way {
    /// In `stops_`.
    std::size_t begin;
    std::size_t end;
    Passage passage;
  };

  /// The text is UTF-8 by now, whatever encoding it declares.
  void blank_out_declaration() {
    const std::size_t begin = bytes_.find('<');
    const std::size_t end = bytes_.find("?>");
    if (end == std::string::npos || begin > end || bytes_.compare(begin, 5, "<?xml") != 0) return;
    for (char& c : std::span(bytes_).subspan(begin, end + 2 - begin)) c = is_blank(c) ? c : ' ';
  }

  /// A pool of our own keeps libosmium from starting its global one.
  template <class Object, class Visit>
  void for_each(osmium::osm_entity_bits::type kind, const Visit& visit) try {
    osmium::thread::Pool pool(1);
    osmium::io::Reader reader(osmium::io::File(bytes_.data(), bytes_.size(), pbf_ ? "pbf" : "xml"),
                              kind, pool);
    if (reader.header().has_multiple_object_versions())
      draft_.input.fail("this file holds history or changes, not one state of the map");
    while (const osmium::memory::Buffer buffer = reader.read()) {
      for (const Object& object : buffer.select<Object>()) {
        if (object.visible()) visit(object);
      }
      report();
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
    draft_.input.fail("the OpenStreetMap data is damaged or cut short: {}", error.what());
  }

  /// The file is in memory by now. How many ways it has is not known before they are read.
  void report() const {
    if (!draft_.options.progress) return;
    if (locations_.empty()) return draft_.options.progress("the ways", 0);
    draft_.options.progress("the nodes", 1.0 * located_ / locations_.size());
  }

  void add_way(const osmium::Way& way) {
    const auto tag = [&](const char* key) {
      return std::string_view(way.tags().get_value_by_key(key, ""));
    };
    const Passage passage = passage_along(tag, draft_.options.highways);
    if (passage == Passage::none) return;
    ways_.push_back({stops_.size(), stops_.size() + way.nodes().size(), passage});
    for (const osmium::NodeRef& node : way.nodes()) stops_.push_back(nodes_.insert(node.ref()));
    draft_.check_vertex_count(nodes_.ids().size());
  }

  void add_node(const osmium::Node& node) {
    const std::optional<std::uint32_t> place = nodes_.find(node.id());
    if (!place) return;
    if (!node.location().valid())
      draft_.input.fail("node {} has no position on the globe", node.id());
    located_ += locations_[*place].valid() ? 0 : 1;
    locations_[*place] = node.location();
  }

  /// Each stretch of a way between two nodes that the file has.
  template <class Visit>
  void for_each_segment(const Visit& visit) const {
    for (const Way& way : ways_) {
      for (std::size_t stop = way.begin + 1; stop < way.end; ++stop) {
        const std::uint32_t from = stops_[stop - 1];
        const std::uint32_t to = stops_[stop];
        if (locations_[from].valid() && locations_[to].valid()) visit(from, to, way.passage);
      }
    }
  }

  /// Returns the vertex of each node that ends a segment. Vertices are in the order of their ids.
  std::vector<std::uint32_t> number_vertices() {
    std::vector<bool> used(locations_.size());
    for_each_segment(
        [&](std::uint32_t from, std::uint32_t to, Passage) { used[from] = used[to] = true; });
    std::vector<std::int64_t> ids;
    for (std::size_t place = 0; place < used.size(); ++place) {
      if (used[place]) ids.push_back(nodes_.ids()[place]);
    }
    std::sort(ids.begin(), ids.end());
    std::vector<std::uint32_t> vertex_of(used.size());
    Coordinates& points = draft_.parts.coordinates = {.dimensions = 2, .geographic = true};
    for (std::uint32_t vertex = 0; vertex < ids.size(); ++vertex) {
      const std::uint32_t place = nodes_.insert(ids[vertex]);
      vertex_of[place] = vertex;
      points.values.insert(points.values.end(), {locations_[place].lon(), locations_[place].lat()});
    }
    draft_.parts.ids = VertexIds::integers(std::move(ids));
    return vertex_of;
  }

  void add_edges(const std::vector<std::uint32_t>& vertex_of) {
    const Coordinates& points = draft_.parts.coordinates;
    draft_.parts.directed = true;
    for_each_segment([&](std::uint32_t from, std::uint32_t to, Passage passage) {
      const std::uint32_t u = vertex_of[from];
      const std::uint32_t v = vertex_of[to];
      const double length =
          great_circle_length(point_of(points, std::min(u, v)), point_of(points, std::max(u, v)));
      if (passage != Passage::backwards || u == v) draft_.add_edge(u, v, length);
      if (passage != Passage::forwards && u != v) draft_.add_edge(v, u, length);
    });
  }

  Draft& draft_;
  bool pbf_;
  std::string bytes_;
  std::vector<Way> ways_;
  /// The nodes of all ways in turn, by their places in `nodes_` and `locations_`.
  std::vector<std::uint32_t> stops_;
  IdTable<std::int64_t> nodes_;
  std::vector<osmium::Location> locations_;
  std::size_t located_ = 0;
};

}  // namespace

void read_osm(Draft& draft) { OsmReader(draft).read(); }

}  // namespace keyportal::read
