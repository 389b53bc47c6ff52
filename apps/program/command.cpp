// Options, and strict parsing of their values.
#include "apps/program/command.hpp"

#include <fmt/core.h>

#include <charconv>
#include <keyportal/errors.hpp>

namespace keyportal::program {
namespace {

template <typename Number>
void parse_number(std::string_view text, Number& target, std::string_view expected) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), target);
  if (error == std::errc::result_out_of_range) {
    throw UsageError(fmt::format("'{}' is out of range", text));
  }
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw UsageError(fmt::format("'{}' is not {}", text, expected));
  }
}

}  // namespace

void parse_value(std::string_view text, std::string& target) { target = text; }

void parse_value(std::string_view text, double& target) { parse_number(text, target, "a number"); }

void parse_value(std::string_view text, unsigned& target) {
  parse_number(text, target, "a whole number without a sign");
}

void parse_value(std::string_view text, std::uint64_t& target) {
  parse_number(text, target, "a whole number without a sign");
}

Option custom_option(std::string names, std::string value_name,
                     std::function<void(const std::string&)> take, std::string help) {
  return {.names = std::move(names),
          .value_name = std::move(value_name),
          .help = std::move(help),
          .take = std::move(take)};
}

Option flag(std::string names, bool& target, std::string help) {
  return {.kind = Option::Kind::flag,
          .names = std::move(names),
          .help = std::move(help),
          .take = [&target](const std::string&) { target = true; }};
}

Option positional(std::string name, std::string& target, std::string help) {
  Option result = option(std::move(name), "", target, std::move(help));
  result.kind = Option::Kind::positional;
  return result;
}

Option positionals(std::string name, std::vector<std::string>& target, std::string help) {
  return {.kind = Option::Kind::positionals,
          .names = std::move(name),
          .help = std::move(help),
          .take = [&target](const std::string& text) { target.push_back(text); }};
}

Option required(Option option) {
  option.required = true;
  return option;
}

}  // namespace keyportal::program
