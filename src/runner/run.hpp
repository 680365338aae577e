#pragma once

// The path of a job. Rank 0 is the coordinator. It is a worker too, and calls its own executor where the diagram shows
// a message. transport/work.hpp defines what is sent.
//
// coordinator (rank 0)                                      worker
//      |<------------> kPulse: from start to end <------------>|
//      |<------------- kHello: its host and cores -------------|
//      |-------------- kSetup: the algorithms ---------------->|
//      |                                                       |
//      |-------------- kBatch: a network to load ------------->|  reads it, and writes the instance to a
//      |<------------- kReport: its hash and size -------------|  scratch file that every rank can map
// computes job ids, and skips those that are done              |
// notes the job as started in the journal                      |
//      |-------------- kBatch: a Task for each job ----------->|  maps the instance, and calls solve()
//      |<------------- kProgress: repeatedly ------------------|  saves checkpoints to a shared folder
//      |<------------> kSet: only if the job cooperates <----->|
//      |<------------- kReport: a Run for each job ------------|  the reference cascade has replayed its set
// appends the run to the journal, and sends the next batch     |
//      |                                                       |
// if the worker is silent, gives its batch to others           |
//      |-------------- kWithdraw: once it is heard again ----->|  ends the batch, and saves no checkpoint
//      |<------------- kReport: which is dropped --------------|
//      |                                                       |
// writes the HDF5 file                                         |
//      |-------------- kFinish: the exit status -------------->|
//      |<------------- kBye -----------------------------------|
//
// After a signal, kStop goes from that rank to the coordinator, and from there to all. Jobs then save checkpoints and
// end. Without a kBye from every worker, the coordinator aborts the launch, since MPI_Finalize would wait for ever.
//
// A rank has three threads of its own. The executor computes, the main thread does what the diagram shows, and the
// thread of World sends and answers pulses. That one never touches the disk, so a rank is silent only if its process or
// its network has stopped.

// The folders of this module, each of which includes only those above it:
//
//   process/       this process: its launcher, cores, signals, messages to the user and exit status
//   plan/          an experiment's matrix of jobs, and its shards
//   audit/         replaying stored runs, to verify or mend a results file
//   transport/     what passes between ranks: MPI messages, and files in the shared folder
//   worker/        loading networks and running jobs, on every rank
//   coordinator/   rank 0: handing out the work, and storing the runs

#include "tsslab/runner/coordinator/request.hpp"
#include "tsslab/runner/process/exit_status.hpp"

namespace tsslab {

// `tsslab run`, for every rank. Rank 0 alone prints, errors too, and all return the same status.
ExitStatus run_experiment(const RunRequest& request);

// For an exception that every rank of a launch has caught before it began: report_current_exception() on one of them.
ExitStatus report_current_exception_once();

}  // namespace tsslab
