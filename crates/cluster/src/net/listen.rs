//! Where a rank listens.
//!
//! The list of hosts says where the others *call* a rank, and that need not be an address to listen on. Debian
//! resolves a machine's own name to 127.0.1.1, which no other machine reaches. Behind NAT, the listed address is the
//! router's.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, ToSocketAddrs};

use preflow_formats::{Error, Listener};
use socket2::{Domain, Socket, Type};

use super::{Membership, SECRET, split_host};

/// Listens on `chosen`, or else where the other ranks can reach this one.
///
/// That is its listed address if possible, and otherwise every address of this machine, with the listed port.
pub fn listen(
    membership: &Membership,
    chosen: Option<&str>,
    listener: &dyn Listener,
) -> Result<TcpListener, Error> {
    let Membership { hosts, rank, secret, .. } = membership;
    let is_on_loopback = hosts.iter().all(|host| resolve(host).is_ok_and(|found| are_loopback(&found)));
    if secret.is_empty() && !is_on_loopback {
        return Err(Error::bad(format_args!(
            "hosts beyond loopback need a shared secret: set {SECRET} on each"
        )));
    }
    let own = chosen.unwrap_or(&hosts[*rank]);
    let failed = |error| Error::bad(format_args!("cannot listen on {own}: {error}"));
    // The list's own lines were checked when it was read.
    let (name, port) = split_host(own).map_err(|error| Error::bad(format_args!("--listen: {error}")))?;
    let addresses = resolve(own);

    if chosen.is_some() || is_on_loopback || names_loopback(name) {
        let addresses = addresses.map_err(failed)?;
        if secret.is_empty() && !are_loopback(&addresses) {
            return Err(Error::bad(format_args!(
                "{own} is beyond loopback, which needs a shared secret: set {SECRET} on each rank"
            )));
        }
        return TcpListener::bind(&addresses[..]).map_err(failed);
    }

    let reason = match addresses {
        Err(_) => format!("this machine cannot resolve {name}"),
        Ok(addresses) => match addresses.iter().map(SocketAddr::ip).find(|&address| is_unroutable(address)) {
            Some(address) if !name.starts_with('[') => format!("{name} means {address} here"),
            _ => match TcpListener::bind(&addresses[..]) {
                Err(error) if error.kind() == ErrorKind::AddrNotAvailable => {
                    format!("{name} is not one of them")
                }
                bound => return bound.map_err(failed),
            },
        },
    };
    let socket =
        bind_all(port).map_err(|error| Error::bad(format_args!("cannot listen on port {port}: {error}")))?;
    listener.notice(&format!(
        "listening on port {port} of all this machine's addresses, since {reason}; --listen chooses one"
    ));
    Ok(socket)
}

fn resolve(host: &str) -> io::Result<Vec<SocketAddr>> {
    host.to_socket_addrs().map(Iterator::collect)
}

fn are_loopback(addresses: &[SocketAddr]) -> bool {
    addresses.iter().all(|address| address.ip().to_canonical().is_loopback())
}

/// Whether the user has asked for loopback in so many words, as for the end of a tunnel.
fn names_loopback(name: &str) -> bool {
    match name.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback(),
        Err(_) => name
            .trim_end_matches('.')
            .rsplit('.')
            .next()
            .is_some_and(|last| last.eq_ignore_ascii_case("localhost")),
    }
}

/// What a machine may answer for its own name, though the others know it by another address.
fn is_unroutable(address: IpAddr) -> bool {
    match address.to_canonical() {
        IpAddr::V4(address) => address.is_loopback(),
        IpAddr::V6(address) => address.is_loopback() || address.is_unicast_link_local(),
    }
}

/// For callers by IPv4 and, if this machine has it, by IPv6.
fn bind_all(port: u16) -> io::Result<TcpListener> {
    // Systems differ in whether an IPv6 socket takes IPv4 too, and `std` cannot say which is wanted.
    let both = Socket::new(Domain::IPV6, Type::STREAM, None).and_then(|socket| {
        socket.set_only_v6(false)?;
        Ok(socket)
    });
    let Ok(socket) = both else { return TcpListener::bind((Ipv4Addr::UNSPECIFIED, port)) };
    // As `std` does, so that the connections of a run that has just ended do not block the port.
    socket.set_reuse_address(cfg!(unix))?;
    socket.bind(&SocketAddr::from((Ipv6Addr::UNSPECIFIED, port)).into())?;
    socket.listen(128)?;
    Ok(socket.into())
}
