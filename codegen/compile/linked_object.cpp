#include "codegen/compile/linked_object.h"

#include <llvm/ExecutionEngine/Orc/Core.h>
#include <llvm/ExecutionEngine/Orc/ExecutionUtils.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include "dgcc/error.h"

namespace dgcc::codegen {
namespace {

namespace orc = llvm::orc;

BackendError link_error(const std::string& cause) {
  return BackendError("the compiled kernels could not be linked: " + cause);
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
  orc::JITDylib& library = execution.createBareJITDylib("kernels");

  ~Session() { llvm::consumeError(execution.endSession()); }
};

LinkedObject::LinkedObject(const std::string& object) : session_(std::make_unique<Session>()) {
  // ORC's own reporter prints.
  session_->execution.setErrorReporter([&problems = session_->problems](llvm::Error error) {
    problems += llvm::toString(std::move(error)) + "; ";
  });
  session_->library.addGenerator(
      value_of(orc::DynamicLibrarySearchGenerator::GetForCurrentProcess('\0')));
  auto buffer = llvm::MemoryBuffer::getMemBufferCopy(object, "kernels");
  if (llvm::Error error = session_->linker.add(session_->library, std::move(buffer))) {
    throw link_error(llvm::toString(std::move(error)));
  }
}

LinkedObject::~LinkedObject() = default;

runtime::CpuFunction LinkedObject::function(const std::string& name) const {
  auto symbol = session_->execution.lookup({&session_->library}, name);
  if (!symbol) throw link_error(session_->problems + llvm::toString(symbol.takeError()));
  return symbol->getAddress().toPtr<runtime::CpuFunction>();
}

}  // namespace dgcc::codegen
