// lwIP with no operating system, and with the TCP settings of the ESP32 build.
#define NO_SYS 1
#define SYS_LIGHTWEIGHT_PROT 0
#define LWIP_NETCONN 0
#define LWIP_SOCKET 0
#define LWIP_ARP 0
#define LWIP_ICMP 0
#define LWIP_UDP 0
#define LWIP_STATS 0
#define IP_REASSEMBLY 0
#define IP_FRAG 0
#define LWIP_NETIF_LOOPBACK 1

// Everything comes from malloc, where the sanitizer can watch it.
#define MEM_LIBC_MALLOC 1
#define MEMP_MEM_MALLOC 1
#define MEM_ALIGNMENT 8

#define SO_REUSE 1
#define LWIP_TCP_KEEPALIVE 1
#define LWIP_NETIF_TX_SINGLE_PBUF 1
#define TCP_QUEUE_OOSEQ 0
#define TCP_MSS 536
#define TCP_WND 2872
#define TCP_SND_BUF 2872
#define TCP_MSL 5000

void host_lock(int change);
int host_drops_packet(void *packet);
#define LOCK_TCPIP_CORE() host_lock(1)
#define UNLOCK_TCPIP_CORE() host_lock(-1)
#define LWIP_ASSERT_CORE_LOCKED() host_lock(0)
#define LWIP_HOOK_IP4_INPUT(packet, interface) host_drops_packet(packet)
