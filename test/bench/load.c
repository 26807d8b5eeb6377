// Keeps a fixed number of requests in flight against a server on 127.0.0.1, checks each answer, and prints JSON.
// usage: load udp|tcp|tcp-kept|rest|redirect PORT SECONDS HANDLES IN_FLIGHT
// The handle 12345/hN must have the URL https://example.org/items/N/page.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum Mode { UDP, TCP, TCP_KEPT, REST, REDIRECT };
enum { MAX_CLIENTS = 512, MICROSECONDS_COUNTED = 2000000 };
static const char *const MODE_NAMES[] = {"udp", "tcp", "tcp-kept", "rest", "redirect"};

typedef struct {
  int fd;
  size_t received;
  uint32_t request_id;
  long asked_at;
  char expected_url[64];
  char reply[8192];
} Client;

static Client clients[MAX_CLIENTS];
static enum Mode mode;
static int port, events;
static long handle_count, right, wrong, lost;
static uint32_t answers_by_latency[MICROSECONDS_COUNTED + 1];

static long microseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000L + time.tv_nsec / 1000;
}

static void reconnect(Client *client) {
  if (client->fd > 0) close(client->fd);
  client->fd = socket(AF_INET, mode == UDP ? SOCK_DGRAM : SOCK_STREAM, 0);
  struct sockaddr_in server = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  if (connect(client->fd, (struct sockaddr *)&server, sizeof server) != 0) {
    perror("connect");
    exit(1);
  }
  epoll_ctl(events, EPOLL_CTL_ADD, client->fd, &(struct epoll_event){EPOLLIN, {.ptr = client}});
}

static size_t write_resolution(char *request, const char *handle, uint32_t id) {
  uint32_t length = strlen(handle), body = 4 + length + 8, flags = mode == TCP_KEPT ? 0x1b000000 : 0x19000000;
  uint32_t fields[] = {0x020b020b, 0, id, 0, 24 + body + 4, 1, 0, flags, 0xffff0000, 0x7fffffff, body, length};
  for (size_t n = 0; n < sizeof fields / 4; n++) fields[n] = htonl(fields[n]);
  memcpy(request, fields, sizeof fields);
  memcpy(request + sizeof fields, handle, length);
  // No indexes, no types, no credential.
  memset(request + sizeof fields + length, 0, 12);
  return sizeof fields + length + 12;
}

static void ask(Client *client, int needs_connection) {
  static uint32_t last_id;
  char handle[32], request[256];
  long number = random() % handle_count;
  sprintf(handle, "12345/h%ld", number);
  sprintf(client->expected_url, "https://example.org/items/%ld/page", number);
  client->request_id = ++last_id;
  client->received = 0;
  client->asked_at = microseconds();
  if (needs_connection) reconnect(client);
  size_t size = mode < REST ? write_resolution(request, handle, client->request_id)
                            : (size_t)sprintf(request, "GET %s/%s HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n", mode == REST ? "/api/handles" : "", handle);
  send(client->fd, request, size, MSG_NOSIGNAL);
}

static uint32_t field(const Client *client, int offset) {
  uint32_t value;
  memcpy(&value, client->reply + offset, 4);
  return ntohl(value);
}

static int is_complete(Client *client) {
  if (mode < REST) return client->received >= 20 && client->received >= 20 + field(client, 16);
  client->reply[client->received] = 0;
  char *body = strstr(client->reply, "\r\n\r\n"), *length = strcasestr(client->reply, "\r\ncontent-length:");
  if (!body) return 0;
  if (length) return client->reply + client->received >= body + 4 + atol(length + 17);
  return strstr(body + 2, "\r\n0\r\n\r\n") != NULL;
}

static int is_right(const Client *client) {
  int succeeded = mode < REST ? field(client, 8) == client->request_id && field(client, 24) == 1
                              : !memcmp(client->reply + 9, mode == REST ? "200" : "302", 3);
  return succeeded && memmem(client->reply, client->received, client->expected_url, strlen(client->expected_url));
}

static void receive(Client *client) {
  ssize_t size = recv(client->fd, client->reply + client->received, sizeof client->reply - 1 - client->received, MSG_DONTWAIT);
  if (size <= 0) {
    lost++;
    ask(client, 1);
    return;
  }
  client->received += size;
  if (!is_complete(client)) return;
  long latency = microseconds() - client->asked_at;
  answers_by_latency[latency < MICROSECONDS_COUNTED ? latency : MICROSECONDS_COUNTED]++;
  is_right(client) ? right++ : wrong++;
  ask(client, mode == TCP);
}

static double percentile(double share) {
  long seen = 0, latency = 0;
  while (latency < MICROSECONDS_COUNTED && (seen += answers_by_latency[latency]) < share * (right + wrong)) latency++;
  return latency / 1000.0;
}

int main(int count, char **arguments) {
  if (count != 6) return 2;
  while (mode <= REDIRECT && strcmp(arguments[1], MODE_NAMES[mode])) mode++;
  int in_flight = atoi(arguments[5]);
  if (mode > REDIRECT || in_flight > MAX_CLIENTS) return 2;
  port = atoi(arguments[2]);
  handle_count = atol(arguments[4]);
  events = epoll_create1(0);
  srandom(getpid());

  long start = microseconds(), end = start + atof(arguments[3]) * 1e6, now = start, checked_at = start;
  for (int n = 0; n < in_flight; n++) ask(&clients[n], 1);
  for (; now < end; now = microseconds()) {
    struct epoll_event ready[MAX_CLIENTS];
    int ready_count = epoll_wait(events, ready, MAX_CLIENTS, 100);
    for (int n = 0; n < ready_count; n++) receive(ready[n].data.ptr);
    if (now - checked_at < 100000) continue;
    checked_at = now;
    for (int n = 0; n < in_flight; n++) {
      if (now - clients[n].asked_at < MICROSECONDS_COUNTED) continue;
      lost++;
      ask(&clients[n], 1);
    }
  }
  printf("{\"rate\":%.0f,\"wrong\":%ld,\"lost\":%ld,\"p50\":%.3f,\"p99\":%.3f,\"busy\":%.2f}\n", right * 1e6 / (now - start), wrong,
         lost, percentile(0.5), percentile(0.99), (double)clock() / CLOCKS_PER_SEC * 1e6 / (now - start));
  return 0;
}
