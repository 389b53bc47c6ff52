// GraphML, as OSMnx, NetworkX, igraph and Gephi write it. The length and the position are
// attributes, found by their usual names like the columns of a table. Nested graphs are flattened.
#include <array>
#include <cmath>
#include <keyportal/errors.hpp>
#include <pugixml.hpp>

#include "core/src/read/coordinates.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/address_columns.hpp"
#include "core/src/read/table/column_names.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::read {
namespace {

using pugi::xml_node;

/// Without a namespace prefix.
std::string_view tag_of(xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

/// The <key> elements that declare the attributes of one kind of element.
struct Keys {
  std::vector<xml_node> elements;
  std::vector<std::string> names;

  Keys(xml_node root, std::string_view kind) {
    for (const xml_node key : root.children()) {
      if (tag_of(key) != "key" || !is_one_of(key.attribute("for").as_string("all"), {kind, "all"}))
        continue;
      elements.push_back(key);
      names.emplace_back(key.attribute("attr.name").as_string(key.attribute("id").value()));
    }
  }

  /// NetworkX declares a name once for each type that its values have, so it can have several keys.
  [[nodiscard]] std::vector<xml_node> at(const std::vector<std::size_t>& places) const {
    std::vector<xml_node> keys;
    for (const std::size_t place : places) {
      if (names[place] != names[places[0]]) return {};
      keys.push_back(elements[place]);
    }
    return keys;
  }
};

std::string_view value_of(xml_node element, const std::vector<xml_node>& keys) {
  for (const xml_node data : element.children()) {
    const std::string_view id = data.attribute("key").value();
    const auto has_id = [&](xml_node key) { return id == key.attribute("id").value(); };
    if (std::any_of(keys.begin(), keys.end(), has_id)) return trim(data.child_value());
  }
  if (keys.empty()) return {};
  return trim(
      keys[0].find_child([](xml_node child) { return tag_of(child) == "default"; }).child_value());
}

class GraphmlReader : pugi::xml_tree_walker {
 public:
  explicit GraphmlReader(Draft& draft)
      : draft_(draft), input_(draft.input), text_(input_.rest('>')) {}

  void read() {
    parse();
    const std::vector<xml_node> length_keys = find_length_keys();
    draft_.lengths_assumed = length_keys.empty();
    draft_.parts.directed = std::any_of(edges_.begin(), edges_.end(), is_directed);
    for (const xml_node node : nodes_) read_node(node);
    const Keys edge_keys(root_, "edge");
    const std::vector<xml_node> geometry_keys =
        edge_keys.at(best_fits(edge_keys.names, Column::geometry));
    for (std::size_t place = 0; place < edge_keys.names.size(); ++place) {
      if (const AddressColumn column = address_column(edge_keys.names[place]);
          column != AddressColumn::none)
        address_keys_.emplace_back(column, edge_keys.at({place}));
    }
    for (const xml_node edge : edges_) read_edge(edge, length_keys, geometry_keys);
    if (draft_.options.directed && !draft_.parts.directed &&
        !best_fits(edge_keys.names, Column::one_way).empty()) {
      draft_.note(
          "Warning: the graph is undirected, so its edges have no direction to be one-way in, and "
          "all were taken both ways; save it as a directed graph.");
    }
    draft_.take_ids();
    read_positions();
    if (!places_of_name(Keys(root_, "node").names, "name").empty() && !nodes_.empty())
      draft_.note("Vertices go by their ids, such as {}, and not by the attribute \"name\".",
                  shown(nodes_[0].attribute("id").value()));
  }

 private:
  /// Parsing in place overwrites line ends, so they are found first.
  void parse() {
    for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    locate(result.offset);
    if (!result) input_.fail("the XML is broken or cut short: {}", lower(result.description()));
    root_ = document_.document_element();
    locate(root_.offset_debug());
    if (tag_of(root_) != "graphml")
      input_.fail("the root element is {}, not \"graphml\"", shown(root_.name()));
    root_.traverse(*this);
  }

  bool for_each(xml_node& element) override {
    if (tag_of(element.parent()) != "graph") return true;
    if (tag_of(element) == "node") nodes_.push_back(element);
    if (tag_of(element) == "edge") edges_.push_back(element);
    if (tag_of(element) != "hyperedge") return true;
    locate(element.offset_debug());
    input_.fail("a hyperedge has no length between two vertices");
  }

  void locate(std::ptrdiff_t offset) {
    input_.set_line(std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) -
                    line_ends_.begin() + 1);
  }

  static bool is_directed(xml_node edge) {
    const std::string_view usual = edge.parent().attribute("edgedefault").value();
    return edge.attribute("directed").as_bool(usual == "directed");
  }

  std::vector<xml_node> find_length_keys() {
    const Keys keys(root_, "edge");
    const std::vector<std::string>& chosen = draft_.options.columns;
    if (chosen.size() > 3)
      throw UsageError(
          "in GraphML the only column to choose is the attribute that holds the length");
    if (chosen.size() == 2) return {};
    const std::vector<std::size_t> places = chosen.empty()
                                                ? best_fits(keys.names, Column::length)
                                                : places_of_name(keys.names, chosen.back());
    std::vector<xml_node> found = keys.at(places);
    if (!found.empty())
      draft_.note("Took the attribute {} as length.", shown(keys.names[places[0]]));
    if (found.empty() && (!chosen.empty() || !places.empty() || has_unnamed_numbers(keys))) {
      input_.fail("which of the edge attributes ({}) is the length? Name it with --columns",
                  joined(keys.names));
    }
    return found;
  }

  static bool has_unnamed_numbers(const Keys& keys) {
    for (std::size_t place = 0; place < keys.names.size(); ++place) {
      const bool numeric = is_one_of(keys.elements[place].attribute("attr.type").value(),
                                     {"int", "long", "float", "double"});
      if (numeric && !is_row_label(keys.names[place])) return true;
    }
    return false;
  }

  std::string_view id_in(xml_node element, const char* attribute) const {
    const std::string_view id = element.attribute(attribute).value();
    if (id.empty()) input_.fail("the {} of the {} is missing", attribute, tag_of(element));
    input_.check_id(id);
    return id;
  }

  void read_node(xml_node node) {
    locate(node.offset_debug());
    const std::uint32_t place = draft_.named.size();
    if (draft_.named.add(id_in(node, "id")) != place)
      input_.fail("the node {} stands twice", shown(id_in(node, "id")));
    draft_.check_vertex_count(draft_.named.size());
  }

  std::uint32_t end_of(xml_node edge, const char* attribute) {
    const std::uint32_t place = draft_.named.add(id_in(edge, attribute));
    if (place >= nodes_.size())
      input_.fail("the {} {} is not a node of the graph", attribute, shown(id_in(edge, attribute)));
    return place;
  }

  void read_edge(xml_node edge, const std::vector<xml_node>& length_keys,
                 const std::vector<xml_node>& geometry_keys) {
    locate(edge.offset_debug());
    const std::uint32_t u = end_of(edge, "source");
    const std::uint32_t v = end_of(edge, "target");
    const double length = length_keys.empty() ? 1 : input_.length(value_of(edge, length_keys));
    draft_.add_edge(u, v, length);
    const bool two_arcs = draft_.parts.directed && !is_directed(edge) && u != v;
    if (two_arcs) draft_.add_edge(v, u, length);
    draft_.add_curve(value_of(edge, geometry_keys), two_arcs ? 2 : 1);
    for (const auto& [column, keys] : address_keys_) {
      if (rules_out_address(column, value_of(edge, keys)))
        draft_.mark_last(two_arcs ? 2 : 1, EdgeKind::no_address);
    }
  }

  /// A projected OSMnx graph has "lon" and "lat" beside "x" and "y".
  static std::vector<xml_node> axis_keys(const Keys& keys, Column axis) {
    const std::vector<std::size_t> plain = places_of_name(keys.names, title_of(axis));
    return keys.at(plain.empty() ? best_fits(keys.names, axis) : plain);
  }

  void read_positions() {
    const Keys keys(root_, "node");
    const std::array<std::vector<xml_node>, 2> axes{axis_keys(keys, Column::x),
                                                    axis_keys(keys, Column::y)};
    if (axes[0].empty() || axes[1].empty()) return;
    Coordinates points{.dimensions = 2, .values = std::vector<double>(2 * nodes_.size())};
    for (const xml_node node : nodes_) {
      const std::string_view id = node.attribute("id").value();
      const std::size_t vertex = draft_.parts.ids.find(id).value_or(Vertex{}).index;
      for (const std::size_t axis : {0, 1}) {
        const double value = parse_real(value_of(node, axes[axis])).value_or(NAN);
        if (!std::isfinite(value))
          return draft_.note("The node {} has no position, so no coordinates were taken.",
                             shown(id));
        points.values[2 * vertex + axis] = value;
      }
    }
    points.geographic =
        is_longitude(axes[0][0].attribute("attr.name").value()) || is_geographic(points);
    draft_.parts.coordinates = std::move(points);
  }

  [[nodiscard]] bool is_geographic(const Coordinates& points) const {
    const Keys keys(root_, "graph");
    const xml_node graph =
        root_.find_child([](xml_node child) { return tag_of(child) == "graph"; });
    const std::string_view system = value_of(graph, keys.at(places_of_name(keys.names, "crs")));
    if (system.empty()) return look_geographic(points);
    return surface_of_system(system, fit_the_globe(points)) == Surface::sphere;
  }

  Draft& draft_;
  Input& input_;
  std::string text_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  xml_node root_;
  std::vector<xml_node> nodes_;
  std::vector<xml_node> edges_;
  std::vector<std::pair<AddressColumn, std::vector<xml_node>>> address_keys_;
};

}  // namespace

void read_graphml(Draft& draft) { GraphmlReader(draft).read(); }

}  // namespace keyportal::read
