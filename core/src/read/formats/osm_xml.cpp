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
  using Take = std::function<void(const OsmObject&)>;

  OsmXmlReader(const Input& input, const Take& take) : input_(input), take_(take) {
    if (!parser_) throw std::bad_alloc();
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

  void read(std::string_view text, bool is_last) {
    constexpr std::size_t bytes_at_once = std::size_t{1} << 20;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view piece = rest.substr(0, bytes_at_once);
      rest.remove_prefix(piece.size());
      const XML_Status status =
          XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                    is_last && rest.empty() ? 1 : 0);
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
    input_.fail_at(XML_GetCurrentLineNumber(parser_.get()), cause);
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
    object_.tag.all.clear();
    for (const std::size_t at : keys_) {
      const std::string_view key = &tag_text_[at];
      object_.tag.all.emplace_back(key, &tag_text_[at + key.size() + 1]);
    }
    take_(object_);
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
    if (!is_one_of(name, {"node", "way", "relation"})) return false;
    object_.id = attributes.find("id") != nullptr ? number(attributes, "id") : 0;
    object_.type = type_named(name);
    // An edit in JOSM keeps the version that it started from.
    const std::string_view action = attributes["action"];
    object_.version =
        2 * std::uint64_t{parse_plain<std::uint32_t>(attributes["version"]).value_or(0)} +
        (action.empty() ? 0 : 1);
    object_.deleted = action == "delete" || attributes["visible"] == "false";
    object_.position = position_in(attributes);
    const bool misplaced =
        !object_.position && attributes.find("lon") != nullptr && !object_.deleted;
    object_.misplaced =
        misplaced ? std::optional(XML_GetCurrentLineNumber(parser_.get())) : std::nullopt;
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

  const Input& input_;
  const Take& take_;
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

std::size_t next_object(std::string_view text, std::size_t from) {
  for (from = text.find('<', from); from < text.size(); from = text.find('<', from + 1)) {
    for (const std::string_view start : {"<node ", "<way ", "<relation "}) {
      if (text.substr(from).starts_with(start)) return from;
    }
  }
  return text.size();
}

}  // namespace

/// A cut inside a comment or an element leaves the piece before it broken.
std::vector<OsmPiece> osm_xml_pieces(std::string_view text, const Input& input,
                                     std::size_t bytes_a_piece) {
  std::vector<OsmPiece> pieces;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    end = next_object(text, begin + std::min(bytes_a_piece, text.size()));
    pieces.emplace_back([&input, text, begin, end](const OsmXmlReader::Take& take) {
      OsmXmlReader reader(input, take);
      if (begin > 0) reader.read("<osm>", false);
      reader.read(text.substr(begin, end - begin), end == text.size());
      if (end < text.size()) reader.read("</osm>", true);
    });
  }
  return pieces;
}

}  // namespace keyportal::read
