// Runs C++ work without the GIL, in such a way that Ctrl-C still raises KeyboardInterrupt.
#pragma once

#include <atomic>
#include <functional>

namespace crowdcheck::python {

// Python runs its signal handlers on the main thread alone, so the work goes to another thread while this one watches
// for signals. After one, `interrupt` is set. Work that never looks at that flag, such as reading a file, is left to
// end by itself, so `work` must own all that it uses, and must touch no Python object. Rethrows what the work throws.
void run_interruptibly(std::function<void()> work, std::atomic<bool>& interrupt);

}  // namespace crowdcheck::python
