// A listing that Python pulls from, as tuples or into an array.
#pragma once

#include <nanobind/ndarray.h>
#include <unistd.h>

#include "tuples.hpp"

namespace sumforge::python {

class Listing {
 public:
  using Array = nb::ndarray<std::uint64_t, nb::c_contig, nb::device::cpu>;

  /// With a path, it reads that stored listing of the query.
  Listing(const Query& query, nb::handle settings,
          const std::optional<std::filesystem::path>& stored);
  Listing(const Listing&) = delete;
  Listing& operator=(const Listing&) = delete;
  ~Listing();

  /// The type's tp_traverse. A callback among the settings may refer back to the listing, and the
  /// collector must see that cycle to end it.
  static int traverse(PyObject* self, visitproc visit, void* arg);

  std::size_t words() const { return subsets_->words_per_subset(); }
  /// The next few; none at the end.
  nb::list tuples(const nb::tuple& labels);
  std::size_t fill(const Array& block) { return read({block.data(), block.size()}); }

 private:
  std::size_t read(std::span<std::uint64_t> words);

  Call call_;
  std::unique_ptr<Subsets> subsets_;
  TupleMaker make_tuples_;
  pid_t owner_ = getpid();
  bool busy_ = false;
};

}  // namespace sumforge::python
