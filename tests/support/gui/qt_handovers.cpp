// Debian's Qt is not built with ThreadSanitizer, which therefore cannot see that its queues order one thread's work
// before another's. These definitions stand in for Qt's own, and say so for just the hand-overs that Qt guarantees.
#ifdef __SANITIZE_THREAD__

#include <QThreadPool>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

namespace {

template <typename Function>
Function* qtsOwn(const char* symbol)
{
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol));
}

/// A queued call is made, run and destroyed in that order, by whichever threads.
class OrderedCall : public QtPrivate::QSlotObjectBase {
public:
    explicit OrderedCall(QSlotObjectBase* call) : QSlotObjectBase(&perform), m_call(call) { __tsan_release(this); }

private:
    static void perform(int operation, QSlotObjectBase* base, QObject* receiver, void** arguments, bool* /*result*/)
    {
        auto* self = static_cast<OrderedCall*>(base);
        __tsan_acquire(self);
        if (operation == Call) {
            self->m_call->call(receiver, arguments);
            __tsan_release(self);
        } else if (operation == Destroy) {
            self->m_call->destroyIfLastRef();
            delete self;
        }
    }

    QSlotObjectBase* m_call;
};

} // namespace

void QThreadPool::start(std::function<void()> work, int priority)
{
    struct Task : QRunnable {
        void run() override
        {
            __tsan_acquire(this);
            std::exchange(work, {})();
            __tsan_release(pool);
        }

        std::function<void()> work;
        QThreadPool* pool = nullptr;
    };
    auto* task = new Task;
    task->work = std::move(work);
    task->pool = this;
    __tsan_release(task);
    start(task, priority);
}

bool QThreadPool::waitForDone(int milliseconds)
{
    const bool isDone = qtsOwn<bool(QThreadPool*, int)>("_ZN11QThreadPool11waitForDoneEi")(this, milliseconds);
    __tsan_acquire(this);
    return isDone;
}

bool QMetaObject::invokeMethodImpl(QObject* receiver, QtPrivate::QSlotObjectBase* slot, Qt::ConnectionType type,
                                   void* result)
{
    return qtsOwn<decltype(invokeMethodImpl)>(
        "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv")(
        receiver, new OrderedCall(slot), type, result);
}

#endif
