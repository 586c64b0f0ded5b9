#include "engine/writing/extensions.hpp"

#include <fmt/ranges.h>

#include "engine/reading/text/text.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge::engine {
namespace {

// These lists have a space before and after each extension.
constexpr std::string_view json_extensions = " json jsonl ndjson ";
constexpr std::string_view workbook_extensions = " xlsx xlsm xls ods ";
constexpr std::string_view compressed_extensions = " gz bz2 xz zst lz4 zip 7z ";
constexpr std::string_view other_extensions = " bin csv npy npz parquet arrow pdf html xml ";

// Returns what to do for a file of that kind, or nothing if the extension suggests no kind.
std::optional<std::string> advice_for_extension(std::string_view extension,
                                                std::span<const std::string_view> offered) {
  const std::string choices = fmt::format("--format takes {}", fmt::join(offered, ", "));
  if (among(workbook_extensions, extension))
    return "for a spreadsheet, give --format csv and a name that ends in .csv";
  if (among(compressed_extensions, extension)) {
    return std::ranges::count(offered, "bin") > 0
               ? "only --compress compresses it, and then by zstd"
               : "nothing compresses it, and " + choices;
  }
  if (extension != "jsonl" && !among(other_extensions, extension)) return std::nullopt;
  return std::ranges::count(offered, extension) > 0
             ? fmt::format("for {0}, give --format {0}", extension)
             : choices;
}

}  // namespace

void tell_of_misleading_name(const std::filesystem::path& path, const Layout& layout,
                             std::span<const std::string_view> offered, const Run& run) {
  const std::string_view name = format_names.at(static_cast<std::size_t>(layout.format));
  std::string extension = folded(path.extension().string());
  if (layout.compress && extension != "zst") {
    return run.notice(
        fmt::format("{} is compressed by zstd, whose files' names end in .zst", path.string()));
  }
  if (layout.compress) extension = folded(path.stem().extension().string());
  if (among(json_extensions, extension)) extension = "jsonl";
  if (extension == name) return;
  if (const auto advice = advice_for_extension(extension, offered)) {
    run.notice(fmt::format("{} is written in the format {}, whatever its name says; {}",
                           path.string(), name, *advice));
  }
}

}  // namespace sumforge::engine
