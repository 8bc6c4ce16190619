#include "codegen/compile/linked_object.h"

#include <llvm/ExecutionEngine/Orc/Core.h>
#include <llvm/ExecutionEngine/Orc/ExecutionUtils.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>
#include <llvm/Object/Archive.h>

#include <vector>

#include "codegen/compile/vector_maths.h"
#include "dgcc/error.h"

namespace dgcc::codegen {
namespace {

namespace orc = llvm::orc;

BackendError link_error(const std::string& cause) {
  return BackendError("the compiled kernels could not be linked: " + cause);
}

void check(llvm::Error error) {
  if (error) throw link_error(llvm::toString(std::move(error)));
}

template <class T>
T value_of(llvm::Expected<T> result) {
  if (!result) throw link_error(llvm::toString(result.takeError()));
  return std::move(*result);
}

}  // namespace

struct LinkedObject::Session {
  std::string problems;
  orc::ExecutionSession execution{value_of(orc::SelfExecutorProcessControl::Create())};
  orc::ObjectLinkingLayer linker{execution};
  std::vector<orc::JITDylib*> libraries;  ///< One for each object, as two may share a name.

  void add(llvm::StringRef object) {
    orc::JITDylib& library = execution.createBareJITDylib(std::to_string(libraries.size()));
    libraries.push_back(&library);
    if (void* maths = vector_maths_library()) {
      library.addGenerator(std::make_unique<orc::DynamicLibrarySearchGenerator>(
          llvm::sys::DynamicLibrary(maths), '\0',
          [](const orc::SymbolStringPtr& name) { return (*name).starts_with("_ZGV"); }));
    }
    library.addGenerator(value_of(orc::DynamicLibrarySearchGenerator::GetForCurrentProcess('\0')));
    check(linker.add(library, llvm::MemoryBuffer::getMemBufferCopy(object, "kernels")));
  }

  ~Session() { llvm::consumeError(execution.endSession()); }
};

LinkedObject::LinkedObject(const std::string& archive) : session_(std::make_unique<Session>()) {
  // ORC's own reporter prints.
  session_->execution.setErrorReporter([&problems = session_->problems](llvm::Error error) {
    problems += llvm::toString(std::move(error)) + "; ";
  });
  const auto reader = value_of(llvm::object::Archive::create({archive, "kernels"}));
  std::vector<llvm::object::Archive::Child> members;
  llvm::Error error = llvm::Error::success();
  for (const auto& member : reader->children(error)) members.push_back(member);
  check(std::move(error));
  for (const auto& member : members) session_->add(value_of(member.getBuffer()));
}

LinkedObject::~LinkedObject() = default;

runtime::CpuFunction LinkedObject::function(const std::string& name) const {
  auto symbol = session_->execution.lookup(session_->libraries, name);
  if (!symbol) throw link_error(session_->problems + llvm::toString(symbol.takeError()));
  return symbol->getAddress().toPtr<runtime::CpuFunction>();
}

}  // namespace dgcc::codegen
