#include "engine/writing/saved_plan.hpp"

#include <unistd.h>

#include <sstream>

#include "engine/planning/query_fields.hpp"
#include "engine/runtime/fnv_hash.hpp"
#include "engine/writing/file.hpp"
#include "engine/writing/signed_text.hpp"

namespace sumforge::engine {
namespace {

std::string name_of_query(const Query& query) {
  std::string line;
  for (const QueryField& field : fields_in(query)) line += field.text;
  return line.substr(1) + list_text(query);
}

}  // namespace

void require_room_for_plan(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::symlink_status(path, ignored);
  if (!path.has_filename() || (exists(status) && !is_regular_file(status)))
    reject("a plan is saved as a regular file, which '{}' is not", path.string());
  if (access(folder_of(path).c_str(), W_OK) != 0) fail_io("write", path);
}

void save_plan_file(const std::filesystem::path& path, const Query& query, const Run& run) {
  save_signed(path, "plan",
              {.body = fmt::format("query {}\nalgorithm {}\n{}", name_of_query(query),
                                   run.options().algorithm, run.journal_text())});
}

void follow_saved_plan(const Query& query, Run& run) {
  const std::filesystem::path path = run.options().plan;
  if (path.empty()) return;
  if (access(path.c_str(), R_OK) != 0) fail_io("read", path, Error::Kind::invalid);
  const std::string body = load_signed(path, "plan", 1, "'sumforge plan -o' makes a new one").body;
  std::istringstream lines(body);
  std::string key;
  std::string name;
  std::string algorithm;
  std::getline(lines >> key >> std::ws, name);
  lines >> key >> algorithm;
  if (name != name_of_query(query))
    reject("the plan {} is for a different query: {}", path.string(), shortened(name));
  if (run.options().algorithm != "auto" && run.options().algorithm != algorithm)
    reject("the plan {} is for --algorithm {}", path.string(), algorithm);
  run.keep_journal().add_text(std::string(std::istreambuf_iterator<char>(lines), {}));
  run.follow_plan(std::move(algorithm), fnv_hash(body));
}

}  // namespace sumforge::engine
