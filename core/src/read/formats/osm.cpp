// OpenStreetMap PBF and XML.
//
// One pass collects the highways and a second the positions of their nodes, so nothing depends on
// the order of the file and no memory goes to the nodes of buildings.
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/street_map.hpp"

namespace keyportal::read {
namespace {

class OsmReader {
 public:
  explicit OsmReader(Draft& draft)
      : draft_(draft),
        map_(draft),
        pbf_(is_pbf(draft.input.peek(head_bytes))),
        bytes_(draft.input.rest(pbf_ ? std::nullopt : std::optional('>'))) {}

  void read() {
    if (!pbf_) blank_out_declaration();
    read_pass(false);
    map_.drop_outdated_ways();
    const std::string remark = pbf_ ? "" : failed_download();
    if (map_.empty())
      draft_.input.fail("the graph is empty: {}",
                        remark.empty() ? "the file has no highway that passes the filter" : remark);
    read_pass(true);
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

  /// The file is in memory by now. How many ways it has is not known before they are read.
  void read_pass(bool of_nodes) {
    const auto report = [&] {
      if (draft_.options.progress)
        draft_.options.progress(of_nodes ? "the nodes" : "the ways",
                                of_nodes ? map_.share_located() : 0);
    };
    (pbf_ ? read_osm_pbf : read_osm_xml)(
        bytes_, {draft_.input, of_nodes, [&](std::int64_t id) { return map_.uses(id); },
                 [&](const OsmObject& object) { map_.add(object); }, report});
  }

  Draft& draft_;
  StreetMap map_;
  bool pbf_;
  std::string bytes_;
};

}  // namespace

void read_osm(Draft& draft) { OsmReader(draft).read(); }

}  // namespace keyportal::read
