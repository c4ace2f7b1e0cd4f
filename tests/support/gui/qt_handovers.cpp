// Debian's Qt is not built with ThreadSanitizer, which therefore cannot see that its queues order one thread's work
// before another's. These definitions stand in for Qt's own, and say so for just the hand-overs that Qt guarantees.
#ifdef __SANITIZE_THREAD__

#include <QCoreApplication>
#include <QFutureInterface>
#include <QThreadPool>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

namespace {

template <typename Function>
Function* qtsOwn(const char* symbol)
{
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol));
}

const bool watchesDeliveries = QInternal::registerCallback(QInternal::EventNotifyCallback, [](void** delivery) {
    if (static_cast<const QEvent*>(delivery[1])->type() == QEvent::MetaCall)
        __tsan_acquire(delivery[0]);
    return false;
});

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
    __tsan_release(receiver);
    return qtsOwn<decltype(invokeMethodImpl)>(
        "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv")(
        receiver, slot, type, result);
}

#endif
