#include "codegen/compile/clang_compiler.h"

#include <clang/Basic/Version.h>
#include <clang/CodeGen/CodeGenAction.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/TextDiagnosticPrinter.h>
#include <clang/Tooling/Tooling.h>
#include <llvm/IR/Module.h>
#include <llvm/Object/ArchiveWriter.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Support/VirtualFileSystem.h>
#include <llvm/Support/thread.h>
#include <llvm/TargetParser/Host.h>

#include <mutex>
#include <set>
#include <vector>

#include "codegen/compile/machine_code.h"
#include "codegen/compile/vector_maths.h"

namespace dgcc::codegen {
namespace {

constexpr const char* source_name = "/kernels.cpp";
/// Clang recurses deeply, and the caller's thread may have a small stack.
constexpr unsigned stack_bytes = 64U << 20;

std::vector<std::string> command_line() {
  return {"clang++", "-c", "-std=c++20", "-O2", "-nostdinc", "-w", "-ferror-limit=5",
#if defined(__x86_64__)
          "-march=native", "-mprefer-vector-width=512",
#else
          "-mcpu=native",
#endif
          // No fast-math: a solver has to notice NaN and infinity.
          "-ffp-contract=fast", "-fno-math-errno",
          // As part of the compiler's identity, this keeps hosts with and without it apart.
          vector_maths_library() ? "-DDGCC_LIBMVEC" : "-UDGCC_LIBMVEC",
          // `machine_code` runs them.
          "-Xclang", "-disable-llvm-passes",
          // The code needs nothing of the C++ runtime.
          "-fPIC", "-fno-exceptions", "-fno-rtti", "-fno-asynchronous-unwind-tables",
          "-fno-threadsafe-statics", "-fno-stack-protector",
          // Unrolled element matrices make long fold expressions.
          "-fbracket-depth=4096", "-fconstexpr-steps=100000000", source_name};
}

/// Compiles into memory, and prints nothing.
class EmitObject final : public clang::tooling::ToolAction {
 public:
  explicit EmitObject(Optimiser optimiser) : optimiser_(optimiser) {}

  bool runInvocation(std::shared_ptr<clang::CompilerInvocation> invocation,
                     clang::FileManager* files,
                     std::shared_ptr<clang::PCHContainerOperations> operations,
                     clang::DiagnosticConsumer* diagnostics) override {
    clang::CompilerInstance compiler(std::move(operations));
    compiler.setInvocation(std::move(invocation));
    compiler.setFileManager(files);
    compiler.createDiagnostics(diagnostics, /*ShouldOwnClient=*/false);
    compiler.createSourceManager(*files);
    compiler.setVerboseOutputStream(std::make_unique<llvm::raw_null_ostream>());
    clang::EmitLLVMOnlyAction action;
    if (!compiler.ExecuteAction(action)) return false;
    result = machine_code(llvm::wrap(action.takeModule().get()), optimiser_);
    return true;
  }

  Compiled result;

 private:
  Optimiser optimiser_;
};

bool has_halves(const std::string& source) { return source.find("DGCC_HALF") != std::string::npos; }

Compiled run_clang(const std::string& source, std::size_t half) {
  const auto memory = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
  if (const auto error = memory->setCurrentWorkingDirectory("/")) return {"", error.message()};
  memory->addFile(source_name, 0, llvm::MemoryBuffer::getMemBuffer(source));
  const auto files =
      llvm::makeIntrusiveRefCnt<clang::FileManager>(clang::FileSystemOptions(), memory);

  std::string log;
  llvm::raw_string_ostream log_stream(log);
  clang::TextDiagnosticPrinter printer(log_stream, new clang::DiagnosticOptions());
  // Flattening a user's own C++ could take without bound.
  const bool is_all_ours = has_halves(source) && source.find("dgcc_cpp") == std::string::npos;
  EmitObject action(is_all_ours ? Optimiser::Flattening : Optimiser::Ordinary);
  std::vector<std::string> words = command_line();
  words.push_back("-DDGCC_HALF=" + std::to_string(half));
  clang::tooling::ToolInvocation invocation(words, &action, files.get(),
                                            std::make_shared<clang::PCHContainerOperations>());
  invocation.setDiagnosticConsumer(&printer);
  invocation.run();
  return {action.result.code, log + action.result.log};
}

Compiled archive_of(const std::vector<Compiled>& halves) {
  std::vector<llvm::NewArchiveMember> members;
  for (const Compiled& half : halves) {
    if (half.code.empty()) return half;
    members.emplace_back(llvm::MemoryBufferRef(half.code, members.empty() ? "0.o" : "1.o"));
  }
  auto archive = llvm::writeArchiveToBuffer(members, llvm::SymtabWritingMode::NoSymtab,
                                            llvm::object::Archive::K_GNU, /*Deterministic=*/true,
                                            /*Thin=*/false);
  if (!archive) return {"", llvm::toString(archive.takeError())};
  return {(*archive)->getBuffer().str(), halves.front().log};
}

}  // namespace

std::string ClangCompiler::identity() const {
  std::set<std::string> features;
  for (const auto& feature : llvm::sys::getHostCPUFeatures()) {
    if (feature.getValue()) features.insert(feature.getKey().str());
  }
  return llvm::join_items('\n', clang::getClangFullVersion(), llvm::join(command_line(), " "),
                          passes_of(Optimiser::Flattening), llvm::sys::getProcessTriple(),
                          llvm::sys::getHostCPUName(), llvm::join(features, " "));
}

Compiled ClangCompiler::try_compile(const std::string& source) const {
  static std::once_flag targets_ready;
  std::call_once(targets_ready, [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    llvm::InitializeNativeTargetAsmParser();
  });
  std::vector<Compiled> halves(has_halves(source) ? 2 : 1);
  std::vector<llvm::thread> threads;
  for (std::size_t half = 0; half < halves.size(); ++half) {
    threads.emplace_back(std::optional(stack_bytes),
                         [&, half] { halves[half] = run_clang(source, half); });
  }
  for (llvm::thread& thread : threads) thread.join();
  return archive_of(halves);
}

}  // namespace dgcc::codegen
