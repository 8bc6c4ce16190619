#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "runtime/device/device.h"

namespace dgcc::runtime {

/// A module that looks each kernel up on first use. `find` owns the loaded code.
class KernelTable final : public Module {
 public:
  using Launcher = std::function<void(const Launch&)>;
  using Finder = std::function<Launcher(const std::string& name)>;

  explicit KernelTable(Finder find) : find_(std::move(find)) {}

  Kernel& kernel(const std::string& name) override {
    const auto known = kernels_.find(name);
    if (known != kernels_.end()) return known->second;
    return kernels_.emplace(name, find_(name)).first->second;
  }

 private:
  class Entry final : public Kernel {
   public:
    explicit Entry(Launcher launcher) : launcher_(std::move(launcher)) {}
    void launch(const Launch& launch) override {
      if (launch.groups > 0) launcher_(launch);
    }

   private:
    Launcher launcher_;
  };

  Finder find_;
  std::map<std::string, Entry> kernels_;
};

}  // namespace dgcc::runtime
