// What the graphs that differ only in their lengths have in common, made when it is first needed.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

namespace keyportal {

/// Nothing in it may depend on a length, hold a graph or an oracle, or point into a graph's edges:
/// an updater uses their memory again.
class Family {
 public:
  /// The one object of this type and variant. The first call makes it from the arguments.
  template <class Shared, int variant = 0, class... Arguments>
  Shared& get(const Arguments&... arguments) {
    std::unique_lock finding(mutex_);
    Slot& slot = slots_[{typeid(Shared), variant}];
    finding.unlock();
    const std::lock_guard making(slot.mutex);
    if (!slot.object) slot.object = std::make_shared<Shared>(arguments...);
    return *static_cast<Shared*>(slot.object.get());
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::shared_ptr<void> object;
  };

  std::mutex mutex_;
  std::map<std::pair<std::type_index, int>, Slot> slots_;
};

}  // namespace keyportal
