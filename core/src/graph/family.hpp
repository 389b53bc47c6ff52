// What the graphs that differ only in their lengths have in common, made when it is first needed.
#pragma once

#include <map>
#include <memory>
#include <typeindex>

#include "core/src/forks.hpp"

namespace keyportal {

/// Nothing in it may depend on a length, hold a graph or an oracle, or point into a graph's edges:
/// an updater uses their memory again.
class Family {
 public:
  /// The one object of this type and variant. The first call makes it from the arguments.
  template <class Shared, int variant = 0, class... Arguments>
  Shared& get(const Arguments&... arguments) {
    Slot& slot = slot_of(typeid(Shared), variant);
    const ForkAwareLock making(slot.lock);
    if (!slot.object) slot.object = std::make_shared<Shared>(arguments...);
    return *static_cast<Shared*>(slot.object.get());
  }

 private:
  struct Slot {
    LockWord lock;
    std::shared_ptr<void> object;
  };

  Slot& slot_of(std::type_index type, int variant) {
    const ForkAwareLock finding(lock_);
    return slots_[{type, variant}];
  }

  LockWord lock_;
  std::map<std::pair<std::type_index, int>, Slot> slots_;
};

}  // namespace keyportal
