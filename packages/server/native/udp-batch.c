// Moves UDP datagrams in batches, because one system call per datagram costs more than answering it. It parses nothing.
// A batch is one buffer of records: the peer's socket address, a 32-bit length, the datagram, padding to four bytes.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <net/if.h>
#include <node_api.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>
#include <uv.h>

enum { BATCH = 64, MAX_DATAGRAM = 65536, ADDRESS = sizeof(struct sockaddr_in6), HEAD = ADDRESS + 4 };

typedef struct {
  uv_poll_t poll;
  int fd;
  napi_env env;
  napi_ref on_batch;
  napi_async_context context;
  struct mmsghdr messages[BATCH];
  struct iovec parts[BATCH];
  struct sockaddr_in6 peers[BATCH];
  // Only the pages that datagrams reach take memory.
  char slots[BATCH][MAX_DATAGRAM];
} Socket;

static size_t record_size(size_t length) { return HEAD + ((length + 3) & ~(size_t)3); }

static void on_readable(uv_poll_t *poll, int status, int events) {
  Socket *socket = (Socket *)poll;
  // libuv stops polling after an error on the socket, which the next receive clears.
  if (status < 0) uv_poll_start(poll, UV_READABLE, on_readable);
  int count = recvmmsg(socket->fd, socket->messages, BATCH, MSG_DONTWAIT, NULL);
  if (count <= 0) return;
  size_t size = 0;
  for (int n = 0; n < count; n++) size += record_size(socket->messages[n].msg_len);

  napi_env env = socket->env;
  napi_handle_scope scope;
  napi_value batch, callback, receiver, error;
  char *at;
  napi_open_handle_scope(env, &scope);
  if (napi_create_buffer(env, size, (void **)&at, &batch) == napi_ok) {
    for (int n = 0; n < count; n++) {
      uint32_t length = socket->messages[n].msg_len;
      memcpy(at, &socket->peers[n], ADDRESS);
      memcpy(at + ADDRESS, &length, 4);
      memcpy(at + HEAD, socket->slots[n], length);
      at += record_size(length);
    }
    napi_get_reference_value(env, socket->on_batch, &callback);
    napi_get_global(env, &receiver);
    if (napi_make_callback(env, socket->context, receiver, callback, 1, &batch, NULL) == napi_pending_exception) {
      napi_get_and_clear_last_exception(env, &error);
      napi_fatal_exception(env, error);
    }
  }
  napi_close_handle_scope(env, scope);
}

static int bind_socket(char *host, uint16_t port, int ipv6_only, int buffer_bytes) {
  struct sockaddr_in6 address;
  int family = strchr(host, ':') ? AF_INET6 : AF_INET;
  int failure = family == AF_INET6 ? uv_ip6_addr(host, port, &address) : uv_ip4_addr(host, port, (struct sockaddr_in *)&address);
  if (failure) return failure;
  int fd = socket(family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) return -errno;
  if (family == AF_INET6) setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &ipv6_only, sizeof ipv6_only);
  setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
  setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
  if (bind(fd, (struct sockaddr *)&address, ADDRESS) == 0) return fd;
  failure = -errno;
  close(fd);
  return failure;
}

// open(host, port, ipv6Only, bufferBytes, onBatch): socket
static napi_value open_socket(napi_env env, napi_callback_info info) {
  size_t count = 5;
  napi_value arguments[5], name, result;
  char host[INET6_ADDRSTRLEN + IF_NAMESIZE] = "";
  uint32_t port = 0, buffer_bytes = 0;
  bool ipv6_only = false;
  napi_get_cb_info(env, info, &count, arguments, NULL, NULL);
  napi_get_value_string_utf8(env, arguments[0], host, sizeof host, NULL);
  napi_get_value_uint32(env, arguments[1], &port);
  napi_get_value_bool(env, arguments[2], &ipv6_only);
  napi_get_value_uint32(env, arguments[3], &buffer_bytes);

  int fd = bind_socket(host, port, ipv6_only, buffer_bytes);
  Socket *socket = fd < 0 ? NULL : calloc(1, sizeof *socket);
  if (!socket) {
    if (fd >= 0) close(fd);
    int failure = fd < 0 ? fd : UV_ENOMEM;
    napi_throw_error(env, uv_err_name(failure), uv_strerror(failure));
    return NULL;
  }
  socket->fd = fd;
  socket->env = env;
  for (int n = 0; n < BATCH; n++) {
    socket->parts[n] = (struct iovec){socket->slots[n], MAX_DATAGRAM};
    socket->messages[n].msg_hdr =
        (struct msghdr){.msg_name = &socket->peers[n], .msg_namelen = ADDRESS, .msg_iov = &socket->parts[n], .msg_iovlen = 1};
  }
  uv_loop_t *loop;
  napi_get_uv_event_loop(env, &loop);
  napi_create_reference(env, arguments[4], 1, &socket->on_batch);
  napi_create_string_utf8(env, "udp-batch", NAPI_AUTO_LENGTH, &name);
  napi_async_init(env, NULL, name, &socket->context);
  uv_poll_init(loop, &socket->poll, fd);
  uv_poll_start(&socket->poll, UV_READABLE, on_readable);
  napi_create_external(env, socket, NULL, NULL, &result);
  return result;
}

// A datagram that cannot be sent is lost, as UDP allows. The ones after it still go.
static void send_all(int fd, struct mmsghdr *messages, int count) {
  for (int done = 0; done < count;) {
    int sent = sendmmsg(fd, messages + done, count - done, MSG_DONTWAIT);
    done += sent > 0 ? sent : 1;
  }
}

// send(socket, batch, length)
static napi_value send_batch(napi_env env, napi_callback_info info) {
  size_t count = 3, capacity = 0;
  napi_value arguments[3];
  Socket *socket;
  char *batch;
  uint32_t size = 0;
  napi_get_cb_info(env, info, &count, arguments, NULL, NULL);
  if (napi_get_value_external(env, arguments[0], (void **)&socket) != napi_ok) return NULL;
  napi_get_buffer_info(env, arguments[1], (void **)&batch, &capacity);
  napi_get_value_uint32(env, arguments[2], &size);
  if (size > capacity) return NULL;

  struct mmsghdr messages[BATCH];
  struct iovec parts[BATCH];
  int held = 0;
  for (size_t at = 0; at + HEAD <= size;) {
    uint32_t length;
    memcpy(&length, batch + at + ADDRESS, 4);
    if (at + HEAD + length > size) break;
    parts[held] = (struct iovec){batch + at + HEAD, length};
    messages[held].msg_hdr = (struct msghdr){.msg_name = batch + at, .msg_namelen = ADDRESS, .msg_iov = &parts[held], .msg_iovlen = 1};
    at += record_size(length);
    if (++held < BATCH) continue;
    send_all(socket->fd, messages, held);
    held = 0;
  }
  send_all(socket->fd, messages, held);
  return NULL;
}

static void free_socket(uv_handle_t *poll) { free(poll); }

// close(socket). The socket must not be used afterwards.
static napi_value close_socket(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value argument;
  Socket *socket;
  napi_get_cb_info(env, info, &count, &argument, NULL, NULL);
  if (napi_get_value_external(env, argument, (void **)&socket) != napi_ok) return NULL;
  uv_close((uv_handle_t *)&socket->poll, free_socket);
  close(socket->fd);
  napi_delete_reference(env, socket->on_batch);
  napi_async_destroy(env, socket->context);
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_property_descriptor functions[] = {
      {.utf8name = "open", .method = open_socket},
      {.utf8name = "send", .method = send_batch},
      {.utf8name = "close", .method = close_socket},
  };
  napi_define_properties(env, exports, 3, functions);
  return exports;
}
