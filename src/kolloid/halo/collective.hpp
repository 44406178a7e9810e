#pragma once

#include <mpi.h>

#include <array>
#include <functional>
#include <string>

namespace kolloid::detail {

/// Throws a std::runtime_error that names `call` unless `status` is MPI_SUCCESS.
void check_mpi(int status, const char* call);

/// Its name and version. MPI need not be running.
std::string mpi_library();

int rank_in(MPI_Comm communicator);
int size_of(MPI_Comm communicator);

/// Gives every rank the text of `root`.
void broadcast(std::string& text, int root, MPI_Comm communicator);

/// Runs `work`, which must not communicate, on every rank. If it throws on any, all ranks throw the
/// error of the lowest such rank, as an InputError, an InstabilityError or a std::runtime_error.
void all_or_none(MPI_Comm communicator, const std::function<void()>& work);

/// Collective. How many ranks give the same name as this one, itself included.
int count_namesakes(MPI_Comm communicator, const std::array<char, 16>& name);

/// Owns a communicator.
class Communicator {
 public:
  static Communicator duplicate(MPI_Comm parent);
  /// The ranks of `parent` that share this rank's memory.
  static Communicator node(MPI_Comm parent);

  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  ~Communicator();

  [[nodiscard]] MPI_Comm get() const { return handle_; }

 private:
  explicit Communicator(MPI_Comm handle) : handle_(handle) {}
  MPI_Comm handle_;
};

}  // namespace kolloid::detail
