// OpenStreetMap PBF and XML.
//
// The pieces of a file are decoded in parallel. Its ways are taken first, and then those of its
// nodes that they use, so nothing depends on the order of the file.
#include <keyportal/errors.hpp>

#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/street_map.hpp"

namespace keyportal::read {
namespace {

/// Beyond these, which take 400 MB, or beyond the limit of vertices, a piece's nodes are decoded
/// again once the ways are known.
constexpr std::uint64_t most_waiting_nodes = std::size_t{1} << 24;
/// Some milliseconds of Expat's.
constexpr std::size_t xml_bytes_a_piece = std::size_t{1} << 18;
constexpr std::size_t pieces_at_once = 128;

class OsmReader {
 public:
  explicit OsmReader(Draft& draft)
      : draft_(draft),
        pbf_(is_pbf(draft.input.peek(head_bytes))),
        bytes_(draft.input.rest(pbf_ ? std::nullopt : std::optional('>'))) {}

  void read() {
    if (pbf_) return read_map(osm_pbf_pieces(bytes_, draft_.input)).finish();
    blank_out_declaration();
    read_xml().finish();
    if (const std::string remark = failed_download(); !remark.empty())
      draft_.note("Warning: {}.", remark);
  }

 private:
  StreetMap read_xml() {
    try {
      return read_map(osm_xml_pieces(bytes_, draft_.input, xml_bytes_a_piece));
    } catch (const InputError& /*perhaps_from_a_cut*/) {
      return read_map(osm_xml_pieces(bytes_, draft_.input, SIZE_MAX));
    }
  }

  StreetMap read_map(const std::vector<OsmPiece>& pieces) {
    StreetMap map(draft_);
    std::vector<std::optional<OsmRecords>> records(pieces.size());
    std::size_t waiting = 0;
    in_waves(
        "the ways", pieces.size(),
        [&](std::size_t i) { records[i].emplace(pieces[i], draft_.options); },
        [&](std::size_t i) {
          OsmRecords own = std::exchange(records[i], std::nullopt).value();
          map.add_ways(own);
          if (!own.nodes.empty() &&
              (waiting += own.nodes.size()) > std::min(most_waiting_nodes, draft_.max_vertices()))
            return;
          records[i].emplace().nodes = std::move(own.nodes);
          records[i].value().misplaced = std::move(own.misplaced);
        });
    map.drop_outdated_ways();
    if (map.empty()) {
      const std::string remark = pbf_ ? "" : failed_download();
      draft_.input.fail("the graph is empty: {}",
                        remark.empty() ? "the file has no highway that passes the filter" : remark);
    }
    in_waves(
        "the nodes", pieces.size(),
        [&](std::size_t i) {
          if (!records[i]) records[i].emplace(pieces[i], draft_.options);
          std::erase_if(records[i].value().nodes, [&](auto& node) { return !map.uses(node.id); });
        },
        [&](std::size_t i) { map.add_nodes(std::exchange(records[i], std::nullopt).value()); });
    return map;
  }

  /// Calls prepare(i) for some pieces at once, and then take(i) for each of these in turn.
  void in_waves(std::string_view what, std::size_t count, const auto& prepare,
                const auto& take) const {
    for (std::size_t first = 0; first < count; first += pieces_at_once) {
      if (draft_.options.progress) draft_.options.progress(what, 1.0 * first / count);
      const std::size_t some = std::min(pieces_at_once, count - first);
      draft_.loops.loop(some, [&](std::size_t i) { prepare(first + i); });
      for (std::size_t i = 0; i < some; ++i) take(first + i);
    }
  }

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

  Draft& draft_;
  bool pbf_;
  std::string bytes_;
};

}  // namespace

void read_osm(Draft& draft) { OsmReader(draft).read(); }

}  // namespace keyportal::read
