/* The `vesper` block driver: a filter that passes each request to its child
 * unchanged, and holds the completion until a real drive would be done.
 *
 * The child is `file`, as with any filter, or `image`. QEMU opens `file` before
 * the filter and never probes it; `image` opens just as a -drive of its own
 * would, which is what wrapping an existing command line needs. */
#include "qemu-block/filter/compat.h"

#include "qemu-block/filter/hold.h"
#include "qemu-block/filter/options.h"

typedef struct {
    VesperHold *hold; /* NULL while the child is being opened */
    int drains;
    bool hide_holes;
} BDRVVesperState;

static VesperHold *hold_of(const BlockDriverState *bs)
{
    return ((const BDRVVesperState *)bs->opaque)->hold;
}

/* QEMU would put the overlay of snapshot=on above the filter, where no write
 * and no read of written data would reach the drive. */
static int open_temp_overlay(BlockDriverState *bs, const char *filename, QDict *options, int flags,
                             Error **errp)
{
    QDict *image_options;
    qdict_extract_subqdict(options, &image_options, "image.");
    qdict_set_default_str(image_options, BDRV_OPT_FORCE_SHARE, bs->force_share ? "on" : "off");
    /* Auto-read-only would reopen the overlay by a name that is gone by then. */
    flags &= ~(BDRV_O_COPY_ON_READ | BDRV_O_AUTO_RDONLY);
    BlockDriverState *overlay =
        bdrv_open(filename, NULL, image_options, flags | BDRV_O_SNAPSHOT, errp);
    if (!overlay) {
        return -EINVAL;
    }
    qdict_put_str(options, "image", bdrv_get_node_name(overlay));
    const int ret = bdrv_open_file_child(NULL, options, "image", bs, errp);
    bdrv_unref(overlay);
    return ret;
}

static int open_child(BlockDriverState *bs, const VesperOptions *own, QDict *options, int flags,
                      Error **errp)
{
    if (!qdict_haskey(options, "file")) {
        return own->temp_overlay ? open_temp_overlay(bs, own->filename, options, flags, errp)
                                 : bdrv_open_file_child(own->filename, options, "image", bs, errp);
    }
    if (own->filename || own->temp_overlay) {
        error_setg(errp, "filename and temp-overlay go with image.* options, not with file");
        return -EINVAL;
    }
    return bdrv_open_file_child(NULL, options, "file", bs, errp);
}

static int vesper_open(BlockDriverState *bs, QDict *options, int flags, Error **errp)
{
    BDRVVesperState *s = bs->opaque;
    g_auto(VesperOptions) own = {0};
    if (!vesper_options_read(&own, options, errp)) {
        return -EINVAL;
    }
    const int ret = open_child(bs, &own, options, flags, errp);
    if (ret < 0) {
        return ret;
    }

    GRAPH_RDLOCK_GUARD_MAINLOOP();
    BlockDriverState *child = bs->file->bs;
    const int64_t bytes = bdrv_getlength(child);
    if (bytes < 0) {
        error_setg_errno(errp, (int)-bytes, "Could not get the image's size");
        return (int)bytes;
    }
    /* The drive must see FUA even where the child turns it into a flush. */
    bs->supported_write_flags = BDRV_REQ_WRITE_UNCHANGED | BDRV_REQ_FUA;
    bs->supported_zero_flags =
        BDRV_REQ_WRITE_UNCHANGED | BDRV_REQ_FUA |
        (child->supported_zero_flags & (BDRV_REQ_MAY_UNMAP | BDRV_REQ_NO_FALLBACK));

    s->hide_holes = own.hide_holes;

    vesper_error error;
    own.recording.disk = own.filename ? own.filename : child->filename;
    s->hold = vesper_hold_open(&own.pace, &own.recording,
                               (uint64_t)DIV_ROUND_UP(bytes, VESPER_SECTOR_BYTES), &error);
    if (!s->hold) {
        error_setg(errp, "%s", error.message);
        return -EINVAL;
    }
    vesper_hold_set_context(s->hold, bdrv_get_aio_context(bs));
    vesper_hold_drain(s->hold, s->drains > 0);
    return 0;
}

static void vesper_close(BlockDriverState *bs)
{
    vesper_hold_close(hold_of(bs));
}

static void start(BlockDriverState *bs, VesperHeld *held, vesper_op op, int64_t offset,
                  int64_t bytes, BdrvRequestFlags flags)
{
    const int64_t first = offset / VESPER_SECTOR_BYTES;
    const int64_t blocks = DIV_ROUND_UP(offset + bytes, VESPER_SECTOR_BYTES) - first;
    const vesper_request request = {.op = op,
                                    .fua = (flags & BDRV_REQ_FUA) != 0,
                                    .block = (uint64_t)first,
                                    .blocks = (uint32_t)MIN(blocks, UINT32_MAX)};
    /* Copy-on-read's writes are QEMU's own. */
    vesper_hold_start(hold_of(bs), held, (flags & BDRV_REQ_WRITE_UNCHANGED) ? NULL : &request,
                      (uint64_t)bs->total_sectors);
}

static int coroutine_fn finish(BlockDriverState *bs, VesperHeld *held, int ret)
{
    vesper_hold_wait(hold_of(bs), held);
    return ret;
}

static int coroutine_fn GRAPH_RDLOCK vesper_co_preadv(BlockDriverState *bs, int64_t offset,
                                                      int64_t bytes, QEMUIOVector *qiov,
                                                      BdrvRequestFlags flags)
{
    VesperHeld held;
    start(bs, &held, VESPER_READ, offset, bytes, flags);
    return finish(bs, &held, bdrv_co_preadv(bs->file, offset, bytes, qiov, flags));
}

static int coroutine_fn GRAPH_RDLOCK vesper_co_pwritev(BlockDriverState *bs, int64_t offset,
                                                       int64_t bytes, QEMUIOVector *qiov,
                                                       BdrvRequestFlags flags)
{
    VesperHeld held;
    start(bs, &held, VESPER_WRITE, offset, bytes, flags);
    return finish(bs, &held, bdrv_co_pwritev(bs->file, offset, bytes, qiov, flags));
}

/* A drive has to write its zeroes. */
static int coroutine_fn GRAPH_RDLOCK vesper_co_pwrite_zeroes(BlockDriverState *bs, int64_t offset,
                                                             int64_t bytes, BdrvRequestFlags flags)
{
    VesperHeld held;
    start(bs, &held, VESPER_WRITE, offset, bytes, flags);
    return finish(bs, &held, bdrv_co_pwrite_zeroes(bs->file, offset, bytes, flags));
}

/* A drive has nothing to discard. It is held only to keep the virtual clock still. */
static int coroutine_fn GRAPH_RDLOCK vesper_co_pdiscard(BlockDriverState *bs, int64_t offset,
                                                        int64_t bytes)
{
    VesperHeld held;
    vesper_hold_start(hold_of(bs), &held, NULL, 0);
    return finish(bs, &held, bdrv_co_pdiscard(bs->file, offset, bytes));
}

static int coroutine_fn GRAPH_RDLOCK vesper_co_flush(BlockDriverState *bs)
{
    VesperHeld held;
    start(bs, &held, VESPER_FLUSH, 0, 0, 0);
    return finish(bs, &held, bdrv_co_flush(bs->file->bs));
}

/* An NBD server asks this first, and never reads what it is told are holes. */
static int coroutine_fn GRAPH_RDLOCK vesper_co_block_status(BlockDriverState *bs,
                                                            VesperStatusMode mode G_GNUC_UNUSED,
                                                            int64_t offset, int64_t bytes,
                                                            int64_t *pnum, int64_t *map,
                                                            BlockDriverState **file)
{
    const BDRVVesperState *s = bs->opaque;
    *pnum = bytes;
    *map = offset;
    *file = bs->file->bs;
    return BDRV_BLOCK_OFFSET_VALID | (s->hide_holes ? BDRV_BLOCK_DATA : BDRV_BLOCK_RAW);
}

static int64_t coroutine_fn GRAPH_RDLOCK vesper_getlength(BlockDriverState *bs)
{
    return VESPER_GETLENGTH(bs->file->bs);
}

/* QEMU's fallback would close the filter and open it again, losing the log. */
static int vesper_snapshot_goto(BlockDriverState *bs, const char *snapshot_id)
{
    BlockDriverState *child;
    {
        GRAPH_RDLOCK_GUARD_MAINLOOP();
        child = bs->file->bs;
    }
    return bdrv_snapshot_goto(child, snapshot_id, NULL);
}

/* QEMU itself refuses a change to any option that is left in the state. */
static int vesper_reopen_prepare(BDRVReopenState *state G_GNUC_UNUSED,
                                 BlockReopenQueue *queue G_GNUC_UNUSED, Error **errp G_GNUC_UNUSED)
{
    return 0;
}

static void count_drains(BDRVVesperState *s, int change)
{
    s->drains += change;
    if (s->hold) {
        vesper_hold_drain(s->hold, s->drains > 0);
    }
}

static void vesper_drain_begin(BlockDriverState *bs)
{
    count_drains(bs->opaque, +1);
}

static void vesper_drain_end(BlockDriverState *bs)
{
    count_drains(bs->opaque, -1);
}

/* Opening a child that is in an iothread moves the filter there. */
static void vesper_attach_aio_context(BlockDriverState *bs, AioContext *context)
{
    if (hold_of(bs)) {
        vesper_hold_set_context(hold_of(bs), context);
    }
}

static void vesper_detach_aio_context(BlockDriverState *bs)
{
    vesper_attach_aio_context(bs, NULL);
}

static BlockDriver bdrv_vesper = {
    .format_name = "vesper",
    .instance_size = sizeof(BDRVVesperState),
    .is_filter = true,

    .bdrv_open = vesper_open,
    .bdrv_close = vesper_close,
    .bdrv_reopen_prepare = vesper_reopen_prepare,
    .bdrv_child_perm = bdrv_default_perms,
    .VESPER_GETLENGTH = vesper_getlength,
    .bdrv_snapshot_goto = vesper_snapshot_goto,

    .bdrv_co_preadv = vesper_co_preadv,
    .bdrv_co_pwritev = vesper_co_pwritev,
    .bdrv_co_pwrite_zeroes = vesper_co_pwrite_zeroes,
    .bdrv_co_pdiscard = vesper_co_pdiscard,
    .bdrv_co_flush = vesper_co_flush,
    .bdrv_co_block_status = vesper_co_block_status,

    .VESPER_DRAIN_BEGIN = vesper_drain_begin,
    .VESPER_DRAIN_END = vesper_drain_end,
    .bdrv_detach_aio_context = vesper_detach_aio_context,
    .bdrv_attach_aio_context = vesper_attach_aio_context,
};

static void bdrv_vesper_init(void)
{
    bdrv_register(&bdrv_vesper);
}

block_init(bdrv_vesper_init)
