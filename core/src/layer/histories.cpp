#include "core/src/layer/histories.hpp"

namespace keyportal::layer {

/// Shorter prefixes are made first, so that each finds its fallback complete.
Histories::Histories(const std::vector<std::vector<std::uint32_t>>& banned_paths) {
  struct Progress {
    const std::vector<std::uint32_t>* path;
    std::uint32_t prefix;
  };
  std::vector<Progress> open;
  open.reserve(banned_paths.size());
  for (const auto& path : banned_paths) open.push_back({&path, 0});
  for (std::size_t length = 1; !open.empty(); ++length) {
    for (auto& [path, prefix] : open) {
      const std::uint32_t leg = (*path)[length - 1];
      const std::uint32_t fallback = prefix == 0 ? 0 : extended(prefixes_[prefix].fallback, leg);
      const auto [entry, is_new] = longer_.try_emplace({prefix, leg}, prefixes_.size());
      if (is_new) prefixes_.push_back({leg, fallback, 0, prefixes_[fallback].banned});
      prefix = entry->second;
      if (length == 1) of_leg_[leg] = {prefix};
      if (length == path->size()) prefixes_[prefix].banned = true;
    }
    std::erase_if(open, [&](const Progress& one) { return one.path->size() == length; });
  }
  for (std::uint32_t number = 1; number < prefixes_.size(); ++number) {
    Prefix& prefix = prefixes_[number];
    if (prefix.banned) continue;
    std::vector<std::uint32_t>& own = of_leg_.try_emplace(prefix.last_leg, 1, 0).first->second;
    if (own[0] == number) continue;
    prefix.history = own.size();
    own.push_back(number);
  }
}

std::uint32_t Histories::count(std::uint32_t leg) const {
  const auto found = of_leg_.find(leg);
  return found == of_leg_.end() ? 1 : found->second.size();
}

std::optional<std::uint32_t> Histories::after(std::uint32_t leg, std::uint32_t history,
                                              std::uint32_t next) const {
  const auto found = of_leg_.find(leg);
  if (found == of_leg_.end()) return 0;
  const Prefix& reached = prefixes_[extended(found->second[history], next)];
  return reached.banned ? std::nullopt : std::optional(reached.history);
}

std::uint32_t Histories::extended(std::uint32_t prefix, std::uint32_t leg) const {
  for (;; prefix = prefixes_[prefix].fallback) {
    if (const auto found = longer_.find({prefix, leg}); found != longer_.end())
      return found->second;
    if (prefix == 0) return 0;
  }
}

}  // namespace keyportal::layer
