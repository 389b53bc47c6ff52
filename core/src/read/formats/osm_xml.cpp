// OpenStreetMap XML, through Expat. libosmium's reader refuses the elements that Overpass adds, and
// does not see what JOSM marks as deleted. Here, any element that is not known is passed over.
#include <expat.h>

#include <exception>
#include <memory>

#include "core/src/read/formats/osm_objects.hpp"

namespace keyportal::read {
namespace {

/// Of an element: names and values in turn, and then null.
struct XmlAttributes {
  const char** pairs;

  /// Null where there is none.
  [[nodiscard]] const char* find(const char* name) const {
    for (const char** at = pairs; *at != nullptr; at += 2) {
      if (**at == *name && std::strcmp(*at, name) == 0) return at[1];
    }
    return nullptr;
  }

  [[nodiscard]] std::string_view operator[](const char* name) const {
    const char* const value = find(name);
    return value != nullptr ? value : "";
  }
};

OsmObject::Type type_named(std::string_view name) {
  using Type = OsmObject::Type;
  return name == "node" ? Type::node : name == "way" ? Type::way : Type::relation;
}

class OsmXmlReader {
 public:
  explicit OsmXmlReader(const OsmPass& pass) : pass_(pass) {
    if (!parser_) throw std::bad_alloc();
    object_.tag = [this](const char* key) { return value_of(key); };
    object_.stops = [this] { return std::span<const OsmStop>(stops_); };
    object_.members = [this] { return members_; };
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* reader, const char* name, const char** pairs) {
          guarded(reader, [&](OsmXmlReader& self) { self.open(name, {pairs}); });
        },
        [](void* reader, const char* /*name*/) {
          guarded(reader, [](OsmXmlReader& self) { self.close(); });
        });
    XML_SetEntityDeclHandler(parser_.get(), [](void* reader, auto... /*declaration*/) {
      guarded(reader, [](OsmXmlReader& self) { self.fail("XML entities are not read"); });
    });
  }

  void read(std::string_view text) {
    constexpr std::size_t bytes_at_once = std::size_t{1} << 20;
    for (std::string_view rest = text; !rest.empty(); pass_.report()) {
      const std::string_view piece = rest.substr(0, bytes_at_once);
      rest.remove_prefix(piece.size());
      const XML_Status status = XML_Parse(parser_.get(), piece.data(),
                                          static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status == XML_STATUS_OK) continue;
      fail(is_utf8(text)
               ? std::string("the XML is broken or cut short: ") +
                     XML_ErrorString(XML_GetErrorCode(parser_.get()))
               : "the text is not UTF-8; name the file's code page, as in --encoding windows-1252");
    }
  }

 private:
  /// No exception may pass through Expat.
  template <class Step>
  static void guarded(void* reader, const Step& step) noexcept {
    OsmXmlReader& self = *static_cast<OsmXmlReader*>(reader);
    try {
      if (!self.failure_) step(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[noreturn]] void fail(const std::string& cause) const {
    pass_.input.fail_at(XML_GetCurrentLineNumber(parser_.get()), cause);
  }

  void open(std::string_view name, XmlAttributes attributes) {
    ++depth_;
    if (depth_ == 1) check_root(name, attributes);
    if (depth_ == 2) wanted_ = start_object(name, attributes);
    if (depth_ != 3 || !wanted_) return;
    if (name == "nd") stops_.push_back({number(attributes, "ref"), position_in(attributes)});
    if (name == "member") {
      // One without a number makes no restriction, and other relations are not read.
      members_.push_back({type_named(attributes["type"]),
                          parse_plain<std::int64_t>(attributes["ref"]).value_or(0),
                          std::string(attributes["role"])});
    }
    if (name == "tag") {
      keys_.push_back(tag_text_.size());
      for (const char* part : {"k", "v"}) tag_text_.append(attributes[part]).push_back('\0');
    }
  }

  void close() {
    if (depth_-- != 2 || !wanted_) return;
    object_.has_tags = !keys_.empty();
    pass_.take(object_);
  }

  void check_root(std::string_view name, XmlAttributes attributes) const {
    if (name == "osmChange") fail(osm_history);
    if (name != "osm") fail(fmt::format("the root element is {}, not \"osm\"", shown(name)));
    if (!is_one_of(attributes["version"], {"0.6", ""}))
      fail(fmt::format("the format has version {}, not 0.6", shown(attributes["version"])));
  }

  bool start_object(std::string_view name, XmlAttributes attributes) {
    // That is how Overpass gives the difference between two dates.
    if (name == "action") fail(osm_history);
    if (pass_.of_nodes ? name != "node" : name != "way" && name != "relation") return false;
    object_.id = attributes.find("id") != nullptr ? number(attributes, "id") : 0;
    if (pass_.of_nodes && !pass_.wants_node(object_.id)) return false;
    object_.type = type_named(name);
    // An edit in JOSM keeps the version that it started from.
    const std::string_view action = attributes["action"];
    object_.version =
        2 * std::uint64_t{parse_plain<std::uint32_t>(attributes["version"]).value_or(0)} +
        (action.empty() ? 0 : 1);
    object_.deleted = action == "delete" || attributes["visible"] == "false";
    object_.position = position_in(attributes);
    if (pass_.of_nodes && !object_.position && attributes.find("lon") != nullptr &&
        !object_.deleted)
      fail(fmt::format("node {} has no position on the globe", object_.id));
    stops_.clear();
    members_.clear();
    keys_.clear();
    tag_text_.clear();
    return true;
  }

  [[nodiscard]] std::int64_t number(XmlAttributes attributes, const char* name) const {
    const std::optional<std::int64_t> value = parse_plain<std::int64_t>(attributes[name]);
    if (!value) fail(fmt::format("the {} {} is not a whole number", name, shown(attributes[name])));
    return *value;
  }

  /// To seven decimals, as a PBF file would have it.
  static std::optional<Point> position_in(XmlAttributes attributes) {
    const auto degrees = [&](const char* name) {
      return std::round(parse_plain<double>(attributes[name]).value_or(NAN) * 1e7) / 1e7 + 0.0;
    };
    if (attributes.find("lon") == nullptr) return std::nullopt;
    const Point point{degrees("lon"), degrees("lat"), 0};
    return std::abs(point[0]) <= 180 && std::abs(point[1]) <= 90 ? std::optional(point)
                                                                 : std::nullopt;
  }

  [[nodiscard]] std::string_view value_of(const char* key) const {
    for (const std::size_t at : keys_) {
      if (std::strcmp(&tag_text_[at], key) == 0) return &tag_text_[at + std::strlen(key) + 1];
    }
    return {};
  }

  const OsmPass& pass_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  /// The element at depth 2 is handed over at its end.
  bool wanted_ = false;
  OsmObject object_;
  std::vector<OsmStop> stops_;
  std::vector<OsmObject::Member> members_;
  /// Its keys and values in turn, each with a zero byte after it, and where each key starts.
  std::string tag_text_;
  std::vector<std::size_t> keys_;
};

}  // namespace

void read_osm_xml(std::string_view text, const OsmPass& pass) { OsmXmlReader(pass).read(text); }

}  // namespace keyportal::read
